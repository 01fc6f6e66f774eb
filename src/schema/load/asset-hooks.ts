import type {LoadHook} from 'node:module'

const ASSET = /\.(css|s[ac]ss|less|svg|png|jpe?g|gif|webp|avif|ico|woff2?)(\?.*)?$/

/** A Studio's bundler lets it import styles and images. No type depends on those files, so here they are empty. */
export const load: LoadHook = (url, context, next) =>
  ASSET.test(url) ? {format: 'module', source: "export default ''", shortCircuit: true} : next(url, context)
