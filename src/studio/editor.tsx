import type {ReactElement, ReactNode} from 'react'
import type {PortableTextPluginsProps} from 'sanity'

export const Subscript = ({children}: {children: ReactNode}): ReactElement => <sub>{children}</sub>
export const Superscript = ({children}: {children: ReactNode}): ReactElement => <sup>{children}</sup>
export const SubscriptIcon = (): ReactElement => <span>x₂</span>
export const SuperscriptIcon = (): ReactElement => <span>x²</span>

/** Switches on Studio 6's table editing, for these fields only. Studio 5 ignores it. */
export function EditorPlugins(props: PortableTextPluginsProps): ReactElement {
  const plugins = {...props.plugins, table: {enabled: true}}
  return props.renderDefault({...props, plugins})
}
