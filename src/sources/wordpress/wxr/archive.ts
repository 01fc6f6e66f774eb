import {createReadStream, readdirSync, statSync} from 'node:fs'
import {join} from 'node:path'
import {pipeline} from 'node:stream'
import {constants, createGunzip} from 'node:zlib'
import {Problem, UsageProblem} from '../../../lib/errors.ts'
import {magicOf} from '../../../lib/io/files.ts'
import {openZip} from '../../../lib/io/zip.ts'

/** One XML file, wherever it is packed. `bytes` can be called more than once. */
export interface ExportFile {
  label: string
  bytes(): AsyncIterable<Buffer>
}

const ZIP_MAGIC = '504b'
const GZIP_MAGIC = '1f8b'

/** With this flush, a cut-off archive gives what it has, and the XML reader finds where it broke. */
const gunzip = (path: string): AsyncIterable<Buffer> =>
  pipeline(createReadStream(path), createGunzip({finishFlush: constants.Z_SYNC_FLUSH}), () => {})

async function* filesInZip(path: string): AsyncGenerator<ExportFile> {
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
export async function* exportFilesAt(path: string): AsyncGenerator<ExportFile> {
  const stats = statSync(path, {throwIfNoEntry: false})
  if (!stats) throw noFileAt(path)
  if (stats.isDirectory()) {
    const names = readdirSync(path).filter((name) => /^[^.].*\.(xml|wxr)(\.gz)?$/i.test(name))
    if (!names.length)
      throw new UsageProblem(
        `${path} is a folder with no export file in it.`,
        'Name the .xml file that Tools → Export gave you.',
      )
    for (const name of names.sort()) yield* exportFilesAt(join(path, name))
    return
  }
  const magic = magicOf(path).slice(0, 4)
  if (magic === ZIP_MAGIC) yield* filesInZip(path)
  else yield {label: path, bytes: () => (magic === GZIP_MAGIC ? gunzip(path) : createReadStream(path))}
}
