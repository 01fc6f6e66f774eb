/** The file's new text, or undefined when it cannot be edited with certainty. */
export type Edit = (source: string) => string | undefined

/** The source with its comments and strings blanked out, so that positions match and only code is found. */
function codeOf(source: string): string {
  const blank = (text: string): string =>
    /^['"`]/.test(text) ? text[0] + text.slice(1, -1).replace(/[^\n]/g, ' ') + text[0] : text.replace(/[^\n]/g, ' ')
  return source.replace(/\/\*[\s\S]*?\*\/|\/\/.*|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\.|[^`\\])*`/g, blank)
}

export function calls(source: string, name: string): boolean {
  return new RegExp(`\\b${name}\\(`).test(codeOf(source))
}

function insert(source: string, position: number, text: string): string {
  return (
    source.slice(0, position) +
    (source.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text) +
    source.slice(position)
  )
}

function afterImports(source: string, lines: string): string | undefined {
  const code = codeOf(source)
  const last = [...code.matchAll(/^import\b[^'"]*['"] *['"][^\r\n]*/gm)].at(-1)
  if (last) return insert(source, last.index + last[0].length, `\n${lines}`)
  return /^export default\b/m.test(code) ? insert(source, 0, `${lines}\n`) : undefined
}

export const CLI_LINES = "import {allowImportFlags} from 'sanity-replatform/cli'\n\nallowImportFlags()"
export const PLUGIN_IMPORT = "import {replatform} from 'sanity-replatform/studio'"

export const addFlags: Edit = (source) => afterImports(source, CLI_LINES)

/** The plugin must know the Studio's own types, so as not to define one of them a second time. */
function pluginCall(code: string): string | undefined {
  const types = /\bschema\s*:\s*\{\s*types\s*:\s*([\w.]+)\s*[,}]/.exec(code)?.[1]
  if (types) return `replatform({schema: ${types}})`
  if (/[{,]\s*schema\s*[,}]/.test(code.replace(/^import\b[^'"]*/gm, ''))) return 'replatform({schema: schema.types})'
  return !/\bschema\b/.test(code) || /\btypes\s*:\s*\[\s*\]/.test(code) ? 'replatform()' : undefined
}

export const addPlugin: Edit = (source) => {
  const code = codeOf(source)
  const [list, ...others] = code.matchAll(/\bplugins\s*:\s*\[(\r?\n[ \t]*)?/g)
  const call = pluginCall(code)
  if (!list || others.length || !call || /defineConfig\(\s*\[/.test(code)) return undefined
  const end = list.index + list[0].length
  const separator = /^\s*\]/.test(code.slice(end)) ? '' : `,${list[1]?.replace('\r', '') ?? ' '}`
  return afterImports(insert(source, end, call + separator), PLUGIN_IMPORT)
}
