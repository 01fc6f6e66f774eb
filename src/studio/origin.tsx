import type {ReactElement} from 'react'
import type {ObjectFieldProps} from 'sanity'
import {asFields, asText} from '../lib/values.ts'

/** Says where an imported document came from. */
export function Origin({value}: ObjectFieldProps): ReactElement | null {
  const {source, id, url} = asFields(value)
  if (!source) return null
  const link = [url, source].map(asText).find((text) => /^https?:\/\//.test(text))
  return (
    <p
      data-testid="imported-from"
      style={{
        margin: 0,
        font: '13px/1.5 Inter, system-ui, sans-serif',
        color: 'var(--card-muted-fg-color)',
        overflowWrap: 'anywhere',
      }}
    >
      Imported from{' '}
      {link ? (
        <a href={link} target="_blank" rel="noopener noreferrer" style={{color: 'var(--card-link-color)'}}>
          {link}
        </a>
      ) : (
        asText(source)
      )}{' '}
      (id {asText(id)}). Once you edit this document, later imports leave it alone.
    </p>
  )
}
