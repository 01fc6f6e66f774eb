import type {Readable} from 'node:stream'
import {promisify} from 'node:util'
import yauzl from 'yauzl'
import {messageOf, Problem} from '../errors.ts'

export interface Zip {
  entries: yauzl.Entry[]
  /** The stream fails when an entry unpacks to more than its stated size. */
  read(entry: yauzl.Entry): Promise<Readable>
  close(): void
}

export async function openZip(path: string): Promise<Zip> {
  const damaged = (error: unknown): never => {
    throw new Problem(`${path} is a damaged zip file (${messageOf(error)}).`, 'Download it again.')
  }
  const zip = await promisify<string, yauzl.Options, yauzl.ZipFile>(yauzl.open)(path, {autoClose: false}).catch(damaged)
  const listing = new Promise<yauzl.Entry[]>((resolve, reject) => {
    const found: yauzl.Entry[] = []
    zip
      .on('entry', (entry) => found.push(entry))
      .on('end', () => resolve(found))
      .on('error', reject)
  })
  const entries = await listing.catch((error) => {
    zip.close()
    return damaged(error)
  })
  return {entries, read: promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip)), close: () => zip.close()}
}
