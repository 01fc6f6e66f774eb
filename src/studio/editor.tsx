import type {ReactElement, ReactNode} from 'react'
import type {BlockAnnotationProps, PortableTextPluginsProps} from 'sanity'
import {captionedContainers} from './table-caption.tsx'

/** Text on the grid of Sanity's icons. */
const glyph = (text: string): ReactElement => (
  <svg data-sanity-icon="" width="1em" height="1em" viewBox="0 0 25 25" aria-hidden="true">
    <text x="12.5" y="17" fontSize="15" textAnchor="middle" fill="currentColor">
      {text}
    </text>
  </svg>
)

/** For the decorators that the Studio does not know. */
export const DECORATOR_LOOKS = {
  sub: {icon: () => glyph('x₂'), component: ({children}: {children: ReactNode}) => <sub>{children}</sub>},
  sup: {icon: () => glyph('x²'), component: ({children}: {children: ReactNode}) => <sup>{children}</sup>},
}

export const FootnoteMarker = (props: BlockAnnotationProps): ReactElement =>
  props.renderDefault({...props, textElement: <sup>{props.textElement}</sup>})

/** Switches on Studio 6's table editing, for these fields only. Studio 5 ignores it. */
export function EditorPlugins(props: PortableTextPluginsProps): ReactElement {
  const plugins = {...props.plugins, table: {enabled: true, containers: captionedContainers}}
  return props.renderDefault({...props, plugins})
}
