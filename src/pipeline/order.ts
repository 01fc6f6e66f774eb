/**
 * The ids in an order that puts each after its dependencies, as far as circles allow. There are as few layers as
 * possible, since a layer must be committed before the next is sent. Chains can be too long for recursion.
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
      let layer = 0
      for (const dependency of dependenciesOf(id)) layer = Math.max(layer, (layerOf.get(dependency) ?? ENTERED) + 1)
      layerOf.set(id, layer)
      const members = layers[layer] ?? []
      members.push(id)
      layers[layer] = members
    }
  }
  return layers.flat()
}
