import {defineRecordsImport} from 'sanity-replatform'
import {expect, test} from 'vitest'
import {importFiles} from '../support/files.ts'
import {runInFolder} from '../support/imports.ts'

/** Fields, and what they make a draft of. */
const CASES = [
  [{draft: true}, 'both'],
  [{is_draft: 'x'}, 'both'],
  [{archived: true}, 'both'],
  [{isPrivate: 'Yes'}, 'both'],
  [{unpublished: 'on'}, 'both'],
  [{deleted: 1}, 'both'],
  [{published: 'no'}, 'both'],
  [{publish: false}, 'both'],
  [{is_public: 0}, 'both'],
  [{status: 'archived'}, 'both'],
  [{status: 'Scheduled'}, 'both'],
  [{status: ['Draft']}, 'both'],
  [{state: 'trash'}, 'both'],
  [{post_status: 'pending'}, 'both'],
  [{post_password: 'sesame'}, 'both'],
  [{visibility: 'internal'}, 'both'],
  [{visibility: 'hidden'}, 'both'],
  [{visibility: 'tiers'}, 'both'],

  [{status: 'pending'}, 'page'],
  [{password: 'sesame'}, 'page'],
  [{headless: true}, 'page'],
  [{permalink: false}, 'page'],
  [{build: {render: 'never'}}, 'page'],
  [{visible: false}, 'record'],
  [{fields: {archived: true}}, 'record'],

  [{draft: false, archived: 'no', published: true, status: 'published', visibility: 'public'}, 'neither'],
  [{draft: 1.2, published: 1921, visibility: 10}, 'neither'],
  [{status: 'drafting', state: 'NY'}, 'neither'],
  [{status: {toString: 'draft'}}, 'neither'],
  [{order_status: 'scheduled', marital_status: 'private', payment_state: 'deleted'}, 'neither'],
  [{archive: true, hidden_gem: true, private_beach: 'yes', public_transport: 'no'}, 'neither'],
  [{post_password: '', password: null}, 'neither'],
]

test('the same fields make a draft of a page and of a record, unless they mean something else there', async () => {
  const files = CASES.map(([fields], id) => [`case${id}.md`, `---json\n${JSON.stringify(fields)}\n---\nText`])
  const pages = await importFiles(Object.fromEntries(files))
  const source = CASES.map(([fields], id) => ({id, ...fields}))
  const records = await runInFolder(defineRecordsImport({source, type: 'row'}))
  const found = CASES.map(([fields], id) => {
    const isPageDraft = pages.at(`case${id}.md`)._id.startsWith('drafts.')
    const isRecordDraft = !records.documents[`row-${id}`]
    if (isPageDraft) return [fields, isRecordDraft ? 'both' : 'page']
    return [fields, isRecordDraft ? 'record' : 'neither']
  })
  expect([found, Object.keys(records.documents).length]).toEqual([CASES, CASES.length])
})

test('a scheduled page has the status of one whose date is ahead', async () => {
  const {at} = await importFiles({
    'a.md': '---\nstatus: scheduled\ndate: 2999-01-01\n---\nText',
    'b.md': '---\nstatus: scheduled\ndraft: true\n---\nText',
  })
  expect([at('a.md').status, at('b.md').status]).toEqual(['future', 'draft'])
})
