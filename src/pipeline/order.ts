/**
 * The ids in an order that puts each after those it depends on, as far as circles allow, and in as few layers as can
 * be: a layer must be committed before the next is sent. It does not recurse, since chains can be very long.
 */
export function inDependencyOrder(ids: Iterable<string>, dependenciesOf: (id: string) => string[]): string[] {
  const ENTERED = -1
  const layerOf = new Map<string, number>()
  const layers: string[][] = []
  for (const start of ids) {
    const stack = [start]
    for (let id = stack.at(-1); id !== undefined; id = stack.at(-1)) {
      if (!layerOf.has(id)) {
        layerOf.set(id, ENTERED)
        for (const dependency of dependenciesOf(id)) if (!layerOf.has(dependency)) stack.push(dependency)
        continue
      }
      stack.pop()
      if (layerOf.get(id) !== ENTERED) continue
      const layer =
        dependenciesOf(id).reduce(
          (highest, dependency) => Math.max(highest, layerOf.get(dependency) ?? ENTERED),
          ENTERED,
        ) + 1
      layerOf.set(id, layer)
      layers[layer] ??= []
      layers[layer].push(id)
    }
  }
  return layers.flat()
}
