import {Icon} from '@sanity/icons'
import type {ReactElement, ReactNode, SVGProps} from 'react'
import type {BlockAnnotationProps, ObjectFieldProps, PortableTextPluginsProps} from 'sanity'
import {asFields, asObjects, asText, type Fields, lookUp} from '../lib/values.ts'
import type {Ui} from '../model/block.ts'
import {NESTED_CONTENT} from '../model/fields.ts'
import {ContentPreview} from './content-preview.tsx'
import {captionedContainers, InputWithCaptions} from './table-caption.tsx'

/** Says where an imported document came from. */
function Origin({value}: ObjectFieldProps): ReactElement | null {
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

/** Text on the grid of Sanity's icons. */
const glyph = (text: string): ReactElement => (
  <svg data-sanity-icon="" width="1em" height="1em" viewBox="0 0 25 25" aria-hidden="true">
    <text x="12.5" y="17" fontSize="15" textAnchor="middle" fill="currentColor">
      {text}
    </text>
  </svg>
)

/** For the decorators that the Studio does not know. */
const DECORATOR_LOOKS = {
  sub: {icon: () => glyph('x₂'), component: ({children}: {children: ReactNode}) => <sub>{children}</sub>},
  sup: {icon: () => glyph('x²'), component: ({children}: {children: ReactNode}) => <sup>{children}</sup>},
}

const FootnoteMarker = (props: BlockAnnotationProps): ReactElement =>
  props.renderDefault({...props, textElement: <sup>{props.textElement}</sup>})

/** Switches on Studio 6's table editing, for these fields only. Studio 5 ignores it. */
function EditorPlugins(props: PortableTextPluginsProps): ReactElement {
  const plugins = {...props.plugins, table: {enabled: true, containers: captionedContainers}}
  return props.renderDefault({...props, plugins})
}

const TABLE_EDITING = {input: InputWithCaptions, portableText: {plugins: EditorPlugins}}

/** The React components that a type needs, by its name. No field of the model has one of these names. */
const COMPONENTS = {
  replatformImported: {field: Origin},
  replatformContent: TABLE_EDITING,
  [NESTED_CONTENT]: TABLE_EDITING,
  footnote: {annotation: FootnoteMarker},
}

function iconAndPreview({name, fields}: Fields, {icon, select, describe, shows}: Ui): Fields {
  // `Icon` is what the majors of `@sanity/icons` in Studio 5 and 6 both export from their root.
  const options: Fields = {icon: (props: Omit<SVGProps<SVGSVGElement>, 'ref'>) => <Icon {...props} symbol={icon} />}
  if (!describe) return options
  const paths = select ?? asObjects(fields).map((field) => asText(field.name))
  const shown = (value: Fields): unknown => (shows === 'block' ? [{...value, _type: name}] : (value.content ?? []))
  options.preview = {
    select: Object.fromEntries(paths.map((path) => [path.replace(/.*\./, ''), path])),
    prepare: (value: Fields) => (shows ? {...describe(value), shown: shown(value)} : describe(value)),
  }
  if (shows) options.components = {preview: ContentPreview}
  return options
}

/** A definition of the model as the Studio takes it: with an icon, a preview and components in place of `ui`. */
export function withUi({ui, ...definition}: Fields): Fields {
  if (ui) Object.assign(definition, iconAndPreview(definition, ui as Ui))
  const components = lookUp<Fields>(COMPONENTS, asText(definition.name))
  if (components) definition.components = components
  if (definition.type !== 'block') return definition
  const marks = asFields(definition.marks)
  const decorators = asObjects(marks.decorators).map((mark) => ({
    ...mark,
    ...lookUp(DECORATOR_LOOKS, asText(mark.value)),
  }))
  return {...definition, marks: {...marks, decorators}}
}
