import {withoutPrivateSettings} from '../lib/secrets.ts'
import type {TypedObject} from '../model/portable-text.ts'
import type {Context} from './context.ts'

/** What an element that only the old site can run is for. */
export type Purpose = 'form' | 'listing' | 'shop' | 'other'

const SUBJECTS = {form: 'A form', listing: 'A list of posts or other items', shop: 'A part of the shop'}

/** An `html` block that says what it was. The three usual purposes are reported here, each as one cause. */
export function toRebuild(source: string, name: string, purpose: Purpose, context: Context): TypedObject {
  if (purpose !== 'other')
    context.warn({
      code: 'to-rebuild',
      name: purpose,
      message: `${SUBJECTS[purpose]} needs the old site to run.`,
      advice: 'Rebuild it in the new site. The html block in its place has its `name` and `purpose`.',
      detail: name,
    })
  return {_type: 'html', html: withoutPrivateSettings(source), name, purpose}
}
