import {evaluate, parse} from 'groq-js'
import {httpRefusal, Refusal} from './refusals.ts'
import type {LakeDocument} from './types.ts'

type Documents = Map<string, LakeDocument>

const DRAFT = 'drafts.'

export async function runQuery(documents: Documents, query: string, params: Record<string, unknown> = {}) {
  const result = await evaluate(parseQuery(query, params), {
    dataset: [...documents.values()],
    params,
    dereference: async ({_ref}) => documents.get(_ref) ?? null,
  })
  return (await result.get()) as unknown
}

/** An id with a dot is private, even in a public dataset. */
export function isReadable(id: string, authorized: boolean): boolean {
  return authorized || !id.includes('.')
}

export function inPerspective(documents: Documents, perspective: string, authorized: boolean): Documents {
  const readable = [...documents].filter(([id]) => isReadable(id, authorized))
  if (perspective === 'raw') return new Map(readable)
  const published = readable.filter(([id]) => !id.startsWith(DRAFT) && !id.startsWith('versions.'))
  if (perspective === 'published') return new Map(published)
  if (perspective !== 'drafts' && perspective !== 'previewDrafts') {
    throw httpRefusal(400, `Unknown perspective "${perspective}"`)
  }
  const drafts = readable.filter(([id]) => id.startsWith(DRAFT))
  return new Map(
    [...published, ...drafts].map(([_originalId, document]) => {
      const _id = _originalId.startsWith(DRAFT) ? _originalId.slice(DRAFT.length) : _originalId
      return [_id, {...document, _id, _originalId}]
    }),
  )
}

function parseQuery(query: string, params: Record<string, unknown>) {
  try {
    return parse(query, {params})
  } catch (error) {
    const description = String(error)
    throw new Refusal(description, {status: 400, body: {error: {type: 'queryParseError', description, query}}})
  }
}
