import type {SourceDefinition} from './definition.ts'
import {files} from './files/define.ts'
import {records} from './records/define.ts'
import {wordpress} from './wordpress/define.ts'

/** Every source, in the order of `--help`. Where two detect an input, the earlier wins. */
export const SOURCES: SourceDefinition[] = [wordpress, files, records]

/** The source that reads a URL, file or folder. What no source detects is taken for a WordPress site or export. */
export async function detectSource(input: string): Promise<SourceDefinition> {
  for (const source of SOURCES) if (await source.detect(input)) return source
  return wordpress
}
