import type {ReactElement} from 'react'
import {type PreviewProps, useDataset, useProjectId} from 'sanity'
import {toHtml} from '../convert/render/html.ts'
import type {TypedObject} from '../model/portable-text.ts'

const STYLES = `
.replatform-preview { max-height: 24rem; overflow: auto; padding: 0 12px 12px; font: 14px/1.5 Inter, system-ui, sans-serif; white-space: normal; color: var(--card-fg-color);
  & * { pointer-events: none; } & a { color: var(--card-link-color); }
  & :is(figure, p, ul, ol, pre, blockquote) { margin: 6px 0 0; } & :is(h1, h2, h3, h4, h5, h6) { margin: 6px 0 0; font-size: 1.05em; }
  & :is(ul, ol) { padding-left: 20px; }
  & figcaption { color: var(--card-muted-fg-color); font-size: 12px; }
  & img { max-width: 100%; max-height: 10rem; border-radius: 3px; }
  & .gallery { display: grid; grid-template-columns: repeat(auto-fill, minmax(7rem, 1fr)); gap: 0 6px; }
  & .gallery img { width: 100%; aspect-ratio: 4 / 3; object-fit: cover; } & .gallery > figcaption { grid-column: 1 / -1; }
  & .columns { display: flex; gap: 8px; } & .column { flex: 1; min-width: 0; margin-top: 6px; padding: 2px 10px 8px; border: 1px dashed var(--card-border-color); border-radius: 3px; }
  & table { width: 100%; border-collapse: collapse; } & :is(th, td) { padding: 4px 8px; border: 1px solid var(--card-border-color); text-align: left; }
  & :is(th, pre) { background: var(--card-code-bg-color); } & pre { padding: 10px; border-radius: 3px; font: 12px/1.5 ui-monospace, monospace; white-space: pre-wrap; }
  & .button-link { display: inline-block; margin-top: 6px; padding: 4px 12px; border: 1px solid var(--card-link-color); border-radius: 1em; text-decoration: none; }
  & hr { margin-bottom: 0; border: 0; border-top: 1px solid var(--card-border-color); }
}`

/** The usual preview, and below it in the editor the blocks that the type's `prepare` gives as `shown`. */
export function ContentPreview({shown, ...props}: PreviewProps & {shown?: TypedObject[]}): ReactElement {
  const [projectId, dataset] = [useProjectId(), useDataset()]
  if (!shown || props.layout !== 'block') return props.renderDefault(props)
  const html = toHtml(shown, {projectId, dataset, onMissingComponent: () => {}}).replace(
    /(<img src="https:\/\/cdn\.sanity\.io\/[^"?]+)/g,
    '$1?w=480&amp;fit=max',
  )
  return (
    <div>
      <style href="replatform-preview" precedence="default">
        {STYLES}
      </style>
      {props.renderDefault(props)}
      {/* biome-ignore lint/security/noDangerouslySetInnerHtml: toHtml escapes all text and links no unsafe URL */}
      <div className="replatform-preview" dangerouslySetInnerHTML={{__html: html}} />
    </div>
  )
}
