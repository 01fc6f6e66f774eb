import {existsSync, mkdirSync, readFileSync, rmSync, writeFileSync} from 'node:fs'
import {dirname} from 'node:path'
import {SourceFile, UnsafeEdit} from './source-file.ts'

export interface FileChange {
  path: string
  /** Undefined for a new file. */
  before: string | undefined
  after: string
  /** Why the file cannot be edited. `after` then holds the lines that a person should add. */
  obstacle?: string
}

/** Works out a file's new text, and writes nothing. `byHand` gives the lines to add, should the edit be unsafe. */
export function planChange(path: string, empty: string, edit: (file: SourceFile) => void, byHand?: string): FileChange {
  const edited = (text: string): string => {
    const file = new SourceFile(path, text)
    edit(file)
    // Reading `program` throws if the edited text no longer parses.
    return file.program && file.text
  }
  const before = existsSync(path) ? readFileSync(path, 'utf8') : undefined
  try {
    return {path, before, after: edited(before ?? empty)}
  } catch (error) {
    if (!(error instanceof UnsafeEdit)) throw error
    return {path, before, after: byHand ?? edited(empty), obstacle: error.message}
  }
}

export const isChange = ({before, after}: FileChange): boolean => before !== after

/** Writes the files, and puts every one back as it was if `verify` throws. */
export async function applyChanges(changes: FileChange[], verify: () => Promise<void>): Promise<void> {
  const undo: (() => void)[] = []
  try {
    for (const {path, before, after} of changes.filter(isChange)) {
      const newFolder = mkdirSync(dirname(path), {recursive: true})
      writeFileSync(path, after)
      undo.push(() =>
        before === undefined ? rmSync(newFolder ?? path, {recursive: true}) : writeFileSync(path, before),
      )
    }
    await verify()
  } catch (error) {
    for (const step of undo.reverse()) step()
    throw error
  }
}

/** The lines that are new or changed, with the number at which each run of them starts. */
function changedLines(before: string[], after: string[]): string[] {
  const shown: string[] = []
  let next = 0
  let isInRun = false
  for (const [index, line] of after.entries()) {
    // An edit replaces one line at most, so a kept line is one of the next two.
    const skipped = before.slice(next, next + 2).indexOf(line)
    const isKept: boolean = skipped === 0 || (skipped === 1 && isInRun)
    if (isKept) next += skipped + 1
    else shown.push(...(isInRun ? [] : [`line ${index + 1}:`]), `  ${line}`)
    isInRun = !isKept
  }
  return shown
}

/** What a person must do in place of the change. */
export function instructionsFor({path, before, after, obstacle}: FileChange): string[] {
  const linesOf = (text: string): string[] => text.trimEnd().split(/\r?\n/)
  const indented = (line: string): string => `    ${line}`.trimEnd()
  const section = (heading: string, lines: string[]): string[] => ['', heading, ...lines.map(indented)]
  if (before === undefined) return section(`Create ${path}:`, linesOf(after))
  if (obstacle) return section(`Add to ${path}:`, linesOf(after))
  return section(`Add or change in ${path}:`, changedLines(linesOf(before), linesOf(after)))
}
