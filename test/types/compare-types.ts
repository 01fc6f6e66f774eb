import ts from 'typescript'

/** Who makes the values of a type: the package (`out`), a user's program (`in`), or either. */
export type Flow = 'in' | 'out' | 'both'

const REVERSED = {in: 'out', out: 'in', both: 'both'} as const

const isOwn = ({declarations = []}: ts.Symbol): boolean =>
  !declarations.some((declaration) => declaration.getSourceFile().fileName.includes('/node_modules/'))
const isObject = ({flags}: ts.Type): boolean => Boolean(flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type])

/**
 * Makes a function that lists how a current type breaks programs that were written for a released type. Assignability
 * alone misses a removed optional field, a narrowed setter and a method's parameters, so both types are walked too.
 */
export function createComparer(checker: ts.TypeChecker) {
  const compared = new Map<ts.Type, {current: ts.Type; flow: Flow; breaks: string[]}[]>()

  function compare(released: ts.Type, current: ts.Type, flow: Flow, path: string): string[] {
    if (released === current) return []
    const earlier = compared.get(released) ?? []
    const known = earlier.find((pair) => pair.current === current && pair.flow === flow)
    if (known) return known.breaks
    const pair = {current, flow, breaks: [] as string[]}
    compared.set(released, [...earlier, pair])

    pair.breaks = pairMembers(released, current).flatMap(([before, now]) => compareParts(before, now, flow, path))
    if (!pair.breaks.length && !fits(released, current, flow))
      pair.breaks = [`${path} was ${checker.typeToString(released)}, and is ${checker.typeToString(current)}`]
    return pair.breaks
  }

  function fits(released: ts.Type, current: ts.Type, flow: Flow): boolean {
    const canBeRead = flow === 'in' || checker.isTypeAssignableTo(current, released)
    const canBeGiven = flow === 'out' || checker.isTypeAssignableTo(released, current)
    return canBeRead && canBeGiven
  }

  /** Each object or function in a released union, with the member that it has become. */
  function pairMembers(released: ts.Type, current: ts.Type): [ts.Type, ts.Type][] {
    const before = membersOf(released).filter(isObject)
    const now = membersOf(current).filter(isObject)
    return before.flatMap((member, index) => {
      const inItsPlace = before.length === now.length ? now[index] : undefined
      const match = [inItsPlace, ...now].find((other) => other && fits(member, other, 'both')) ?? inItsPlace
      return match && match !== member ? [[member, match]] : []
    })
  }

  function compareParts(released: ts.Type, current: ts.Type, flow: Flow, path: string): string[] {
    const isArrayOrPromise = released.symbol && released.symbol === current.symbol && 'target' in released
    if (isArrayOrPromise) {
      const [before, now] = [released, current].map((type) => checker.getTypeArguments(type as ts.TypeReference))
      if (before.length) return before.flatMap((argument, index) => compare(argument, now[index], flow, `${path}[]`))
    }
    return [
      ...compareFields(released, current, flow, path),
      ...compareOtherFields(released, current, flow, path),
      ...compareCalls(released, current, flow, path),
    ]
  }

  function compareFields(released: ts.Type, current: ts.Type, flow: Flow, path: string): string[] {
    const fields = released.getProperties().filter(isOwn)
    return fields.flatMap((before) => {
      const now = current.getProperty(before.name)
      const at = `${path}.${before.name}`
      if (!now) return [`${at} is gone`]
      const breaks = compare(checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(now), flow, at)
      if (breaks.length) return breaks
      if (isReadOnly(now) && !isReadOnly(before)) return [`${at} is read-only`]
      return takesAnything(before) && !takesAnything(now) ? [`${at} can no longer be set to anything`] : []
    })
  }

  function isReadOnly({flags, valueDeclaration}: ts.Symbol): boolean {
    if (flags & ts.SymbolFlags.GetAccessor) return !(flags & ts.SymbolFlags.SetAccessor)
    return Boolean(valueDeclaration && ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Readonly)
  }

  function takesAnything({declarations = []}: ts.Symbol): boolean {
    const value = declarations.find(ts.isSetAccessor)?.parameters[0]
    return Boolean(value && checker.getTypeAtLocation(value).flags & ts.TypeFlags.Unknown)
  }

  function compareOtherFields(released: ts.Type, current: ts.Type, flow: Flow, path: string): string[] {
    const [before, now] = [released.getStringIndexType(), current.getStringIndexType()]
    if (!before) return []
    return now ? compare(before, now, flow, `${path}.*`) : [`${path} takes no other fields`]
  }

  function compareCalls(released: ts.Type, current: ts.Type, flow: Flow, path: string): string[] {
    const [before, now] = [released.getCallSignatures(), current.getCallSignatures()]
    // Other overloads, and generic ones, have no parts that correspond. Assignability decides on them.
    if (before.length !== now.length) return []
    return before.flatMap((signature, overload) => {
      const other = now[overload]
      if (signature.typeParameters || other.typeParameters) return []
      const parameters = signature.parameters.flatMap((parameter, index) => {
        const at = `${path}(${parameter.name})`
        if (!other.parameters[index]) return [`${at} is gone`]
        const types = [parameter, other.parameters[index]].map((symbol) => checker.getTypeOfSymbol(symbol))
        return compare(types[0], types[1], REVERSED[flow], at)
      })
      return [...parameters, ...compare(signature.getReturnType(), other.getReturnType(), flow, `${path}()`)]
    })
  }

  return compare
}
