import {type Fields, memoize} from '../../../lib/values.ts'
import type {Warning} from '../../../lib/warning.ts'
import type {Entry} from '../../../pipeline/source.ts'
import {roleOf} from '../common/roles.ts'
import {firstAnswer, PLUGINS} from '../plugins/index.ts'
import type {ExportReading, Extensible, PluginOptions} from '../plugins/plugin.ts'
import type {Author, Post} from '../site.ts'
import type {Extender} from './items.ts'
import type {Catalogue} from './wxr-index.ts'
import type {XmlRecord} from './xml-record.ts'

/** Asks every plugin what it makes of an export. */
export class ExportPlugins implements Extender {
  readonly #readings: ExportReading[]
  readonly roleOf = memoize((type) => roleOf(type, this.#readings))

  constructor(catalogue: Catalogue, options: PluginOptions) {
    this.#readings = PLUGINS.flatMap((plugin) => plugin.readExport?.(catalogue, options) ?? [])
  }

  languageOf(record: XmlRecord, meta: Fields): string | undefined {
    return firstAnswer(this.#readings, (reading) => reading.languageOf?.(record, meta))
  }

  extend<T extends Extensible>(item: T, record: XmlRecord | undefined): T {
    for (const reading of this.#readings) reading.extend?.(item, record)
    return item
  }

  output(name: string, attributes: Fields, post: Post | undefined, warnings: Warning[]): string | undefined {
    return firstAnswer(this.#readings, (reading) => reading.output?.(name, attributes, post, warnings))
  }

  sells(url: string): boolean {
    return this.#readings.some((reading) => reading.sells?.(url))
  }

  authors(): Author[] {
    return this.#readings.flatMap((reading) => reading.authors?.() ?? [])
  }

  async *diagnostics(isWhole: boolean): AsyncGenerator<Entry> {
    for (const reading of this.#readings) yield* reading.diagnostics?.(isWhole) ?? []
  }
}
