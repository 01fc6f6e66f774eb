import type {Readable} from 'node:stream'
import yauzl from 'yauzl'
import {messageOf, Problem} from '../errors.ts'

interface Zip {
  entries: yauzl.Entry[]
  /** The stream fails when an entry unpacks to more than its stated size. */
  read(entry: yauzl.Entry): Promise<Readable>
  close(): void
}

export async function openZip(path: string): Promise<Zip> {
  let zip: yauzl.ZipFile | undefined
  try {
    zip = await yauzl.openPromise(path, {autoClose: false})
    const entries: yauzl.Entry[] = []
    for await (const entry of zip.eachEntry()) entries.push(entry)
    return {entries, read: zip.openReadStreamPromise.bind(zip), close: zip.close.bind(zip)}
  } catch (error) {
    zip?.close()
    throw new Problem(`${path} is a damaged zip file (${messageOf(error)}).`, 'Download it again.')
  }
}
