import type {Plugin} from './plugin.ts'

/** Elementor keeps a page in meta, and a simplified copy as its content. The converter reads its widgets. */
export const elementor: Plugin = {
  types: {internal: /^(elementor[_-].+|e-floating-buttons)$/},
  ownsMeta: (key) => /^_elementor_(data|edit_mode)$/.test(key),
  body({content: {rendered}, meta}) {
    if (meta._elementor_edit_mode === 'builder') {
      const data = meta._elementor_data ?? []
      const stored = typeof data === 'string' ? data : JSON.stringify(data)
      if (/^\s*\[\s*\{/.test(stored)) return {stored, rendered}
    }
    return rendered?.includes('data-elementor-type') ? {rendered} : undefined
  },
}
