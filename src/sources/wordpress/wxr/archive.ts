import {createReadStream, readdirSync, statSync} from 'node:fs'
import {join} from 'node:path'
import {pipeline} from 'node:stream'
import {constants, createGunzip} from 'node:zlib'
import {Problem, UsageProblem} from '../../../lib/errors.ts'
import {magicOf} from '../../../lib/io/files.ts'
import {openZip} from '../../../lib/io/zip.ts'

/** One XML file, wherever it is packed. It can be read more than once. */
export interface Part {
  label: string
  bytes(): AsyncIterable<Buffer>
}

async function* zipParts(path: string): AsyncGenerator<Part> {
  const zip = await openZip(path)
  try {
    const files = zip.entries.filter(
      ({fileName}) => /\.(xml|wxr)$/i.test(fileName) && !/(^|\/)(__MACOSX\/|\._)/.test(fileName),
    )
    if (!files.length)
      throw new Problem(`${path} holds no .xml file.`, 'In WordPress, choose Tools → Export → All content.')

    for (const entry of files) {
      yield {
        label: `${path} (${entry.fileName})`,
        async *bytes() {
          yield* await zip.read(entry)
        },
      }
    }
  } finally {
    zip.close()
  }
}

export function noFileAt(path: string): UsageProblem {
  return new UsageProblem(`There is no file at ${path}.`, 'Check the path. A site’s URL starts with https://.')
}

/** The export files at a path: a plain or gzipped file, a zip file, or a folder of those. */
export async function* partsAt(path: string): AsyncGenerator<Part> {
  const stats = statSync(path, {throwIfNoEntry: false})
  if (!stats) throw noFileAt(path)
  if (stats.isDirectory()) {
    const names = readdirSync(path).filter((name) => /^[^.].*\.(xml|wxr)(\.gz)?$/i.test(name))
    if (!names.length)
      throw new UsageProblem(
        `${path} is a folder with no export file in it.`,
        'Name the .xml file that Tools → Export gave you.',
      )
    for (const name of names.sort()) yield* partsAt(join(path, name))
    return
  }
  const magic = magicOf(path).slice(0, 4)
  if (magic === '504b') yield* zipParts(path)
  // With this flush, a cut-off archive gives what it has, and the XML reader finds where it broke.
  else if (magic === '1f8b')
    yield {
      label: path,
      bytes: () => pipeline(createReadStream(path), createGunzip({finishFlush: constants.Z_SYNC_FLUSH}), () => {}),
    }
  else yield {label: path, bytes: () => createReadStream(path)}
}
