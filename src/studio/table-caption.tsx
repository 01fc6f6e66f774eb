import {createContext, type ReactElement, type ReactNode, type SyntheticEvent, useContext, useState} from 'react'
import {createPortal} from 'react-dom'
import {type ArrayOfObjectsInputProps, EditPortal, FormInput, getValueAtPath, type Path} from 'sanity'
import {asFields, type Fields} from '../lib/values.ts'
import {plainText, typedList} from '../model/portable-text.ts'

// Studio 6 draws a table's cells and none of its other fields. Its table component cannot be wrapped, but a row's can
// be replaced. So the first row puts the caption under the table, and a click opens that field in a dialog.

const STYLES = `
.replatform-caption { position: relative; margin: 0 20px 12px 12px; user-select: none;
  & button { all: unset; cursor: pointer; padding: 2px 4px; border-radius: 3px; font: 13px/1.5 Inter, system-ui, sans-serif; color: var(--card-muted-fg-color); }
  & button:hover { background: var(--card-code-bg-color); } & button:focus-visible { outline: 1px solid var(--card-focus-ring-color); }
}`

/** The tables of one editor. Paths start at the editor's field. */
interface Tables {
  at(path: Path): Fields
  editCaption(path: Path): void
}

/** What `Row` needs of the editor's `ContainerRenderProps`, which Studio 5 lacks. */
interface RowProps {
  attributes: Fields
  children: ReactNode
  node: {_key: string}
  path: Path
  readOnly: boolean
  selected: boolean
}

const TablesContext = createContext<Tables | undefined>(undefined)

/** The input of a Portable Text field, with the dialog in which a table's caption is edited. */
export function InputWithCaptions(props: ArrayOfObjectsInputProps): ReactElement {
  const [edited, setEdited] = useState<Path>()
  const tables: Tables = {
    at: (path) => asFields(getValueAtPath(props.value, path)),
    editCaption(path) {
      props.onItemOpen([...props.path, ...path])
      setEdited(path)
    },
  }
  function close(): void {
    setEdited(undefined)
    props.onItemClose()
  }
  const table = props.schemaType.of.find(({name}) => name === 'table')
  const hasCaptions = table?.jsonType === 'object' && table.fields.some(({name}) => name === 'caption')
  return (
    <TablesContext value={hasCaptions ? tables : undefined}>
      {props.renderDefault(props)}
      {edited && (
        <EditPortal type="dialog" header="Table caption" width={1} onClose={close}>
          <FormInput {...props} relativePath={[...edited, 'caption']} includeField />
        </EditPortal>
      )}
    </TablesContext>
  )
}

/** The editor would take a click or a key on the caption as meant for the text. */
const keepFromEditor = (event: SyntheticEvent): void => event.stopPropagation()

function Caption({value, readOnly, onOpen}: {value: unknown; readOnly: boolean; onOpen(): void}): ReactNode {
  const isEmpty = typedList(value).length === 0
  if (isEmpty && readOnly) return null
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the handlers only stop the button's events
    <div className="replatform-caption" contentEditable={false} onClick={keepFromEditor} onKeyDown={keepFromEditor}>
      <style href="replatform-caption" precedence="default">
        {STYLES}
      </style>
      <button type="button" title="Open the table’s caption" onClick={onOpen}>
        {plainText(value) || (isEmpty ? 'Add a caption' : 'Caption')}
      </button>
    </div>
  )
}

function Row({attributes, children, node, path, readOnly, selected}: RowProps): ReactElement {
  const tables = useContext(TablesContext)
  const [element, setElement] = useState<HTMLElement | null>(null)
  const tablePath = path.slice(0, -2)
  const table = tables?.at(tablePath)
  const frame = element?.closest('table')?.closest('[data-pt-block]')
  const isFirst = typedList(table?.rows)[0]?._key === node._key
  return (
    <tr {...attributes} ref={setElement} data-pt-plugin-table-selected={selected ? '' : undefined}>
      {children}
      {isFirst &&
        frame &&
        createPortal(
          <Caption value={table?.caption} readOnly={readOnly} onOpen={() => tables?.editCaption(tablePath)} />,
          frame,
        )}
    </tr>
  )
}

/** For the `containers` option of Studio 6's table plugin. */
export const captionedContainers = {
  row: {kind: 'container', type: 'row', arrayField: 'cells', render: (props: RowProps) => <Row {...props} />},
}
