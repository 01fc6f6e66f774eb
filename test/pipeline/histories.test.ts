import fc from 'fast-check'
import {expect, test} from 'vitest'
import {Execution} from '../../src/commands/migration/execution.ts'
import {JOB} from '../../src/commands/migration/job.ts'
import {defineWordPressImport} from '../../src/index.ts'
import {Killed, MemoryDataset} from '../support/memory-dataset.ts'
import {exportFile} from '../support/wxr.ts'

// Random histories of a site, its editors and its imports, against the stand-in's rules without its network.

const IDS = [1, 2, 3, 4]
const id = fc.constantFrom(...IDS)
const event = (kind, fields = {}) => fc.record({kind: fc.constant(kind), ...fields})

const editorsWork = fc.oneof(
  event('draft', {id}),
  event('edit', {id}),
  event('version', {id}),
  event('link', {id, holder: fc.constantFrom('home', 'drafts.home', 'versions.spring.home')}),
)
const importRun = event('import', {
  prune: fc.boolean(),
  onlyPosts: fc.boolean(),
  killAt: fc.option(fc.nat(5), {nil: undefined, freq: 2}),
  killsAfterCommit: fc.boolean(),
  losesAnswerAt: fc.option(fc.nat(4), {nil: undefined}),
  refuses: fc.subarray(['post-1', 'drafts.post-2', 'post-3', 'author-1', 'comment-1', 'home'], {maxLength: 2}),
  meanwhile: fc.option(fc.tuple(fc.nat(3), editorsWork), {nil: undefined, freq: 2}),
})
const history = fc.array(
  fc.oneof(
    {weight: 3, arbitrary: event('status', {id, status: fc.constantFrom('publish', 'private', 'trash', 'deleted')})},
    event('reword', {id}),
    event('relate', {id, other: id}),
    event('retype', {type: fc.constantFrom('post', 'author')}),
    {weight: 2, arbitrary: editorsWork},
    event('schedule', {state: fc.constantFrom('scheduled', 'active')}),
    {weight: 4, arbitrary: importRun},
  ),
  {minLength: 3, maxLength: 12},
)

class World {
  dataset = new MemoryDataset()
  posts = new Map(IDS.map((id) => [id, {id, title: `Title ${id}`, status: 'publish', comments: [{id}]}]))
  related = new Map([
    [1, 2],
    [2, 1],
  ])
  map = {}
  /** What editors wrote, by document. */
  work = new Map()

  play(step) {
    const post = this.posts.get(step.id)
    if (step.kind === 'status') post.status = step.status
    else if (step.kind === 'reword') post.title += '!'
    else if (step.kind === 'relate') this.related.set(step.id, step.other)
    else if (step.kind === 'retype') this.map[step.type] = this.map[step.type]?.type ? {} : {type: `other${step.type}`}
    else if (step.kind === 'schedule')
      this.dataset.put({_id: '_.releases.spring', _type: 'system.release', state: step.state})
    else this.edit(step)
  }

  edit({kind, id, holder}) {
    const published = this.dataset.get(`post-${id}`)
    const base = this.dataset.get(`drafts.post-${id}`) ?? published
    const _id = holder ?? {draft: `drafts.post-${id}`, edit: `post-${id}`, version: `versions.spring.post-${id}`}[kind]
    const isLocked = _id.startsWith('versions.') && this.dataset.get('_.releases.spring')?.state === 'scheduled'
    if (isLocked || !base || (!published && kind !== 'draft' && kind !== 'version')) return
    const note = `Work ${this.work.size} ${this.dataset.commits}`
    const fresh = holder ? {_type: 'home'} : base
    const link = holder ? {pick: {_type: 'reference', _ref: `post-${id}`}} : {}
    this.dataset.put({...(this.dataset.get(_id) ?? fresh), _id, note, ...link})
    this.work.set(_id, note)
  }

  async import({prune = false, onlyPosts = false, meanwhile, ...faults}) {
    const relate = (post, {id}) => {
      const other = this.related.get(Number(id))
      return other ? {...post, related: {_type: 'reference', _ref: `post-${other}`}} : post
    }
    const items = [...this.posts.values()].filter(({status}) => status !== 'deleted')
    const source = exportFile({items: [...items, {id: 9, type: 'page'}]})
    const options = {
      source,
      prune,
      type: onlyPosts && items.length ? 'posts' : undefined,
      map: this.map,
      transform: {post: relate},
    }
    const {dataset} = this
    dataset.begin({...faults, beforeCommit: (number) => number === meanwhile?.[0] && this.edit(meanwhile[1])})
    const execution = new Execution(defineWordPressImport(options)[JOB], {dataset, dryRun: false})
    try {
      await execution.run()
      return execution.finish()
    } catch (error) {
      if (!(error instanceof Killed)) throw error
      return execution.finish(error)
    }
  }

  get privateAndPublished() {
    const hidden = [...this.posts.values()].filter(({status}) => status === 'private' || status === 'trash')
    return hidden.flatMap(({id}) => [`post-${id}`, `comment-${id}`]).filter((id) => this.dataset.get(id))
  }

  expectSound(summary) {
    for (const [id, note] of this.work) expect(this.dataset.get(id)?.note, `the work in ${id}`).toBe(note)
    if (this.privateAndPublished.length) expect(summary.status, `${this.privateAndPublished} is public`).toBe(1)
    if (!summary.error) expect(summary.stillPublic).toBe(this.privateAndPublished.length)
  }

  /** Every post that nothing holds up is as the source has it. */
  expectConverged(summary) {
    const documents = this.dataset.documents()
    const isLocked = this.dataset.get('_.releases.spring')?.state === 'scheduled'
    for (const {id, title, status} of this.posts.values()) {
      const name = `post-${id}`
      const isHeldUp = documents.some(
        (document) =>
          (document._id.endsWith(name) && document.note) ||
          (isLocked && document._id.startsWith('versions.') && JSON.stringify(document).includes(`"${name}"`)),
      )
      if (isHeldUp || status === 'deleted') continue
      const stored = documents.filter(({_id}) => _id === name || _id === `drafts.${name}`)
      const expected = {
        _id: status === 'publish' ? name : `drafts.${name}`,
        _type: this.map.post?.type ?? 'post',
        title,
      }
      if (status === 'trash') expect(this.dataset.get(name)).toBeUndefined()
      else expect(stored).toMatchObject([expected])
    }
    if (!isLocked) expect(summary.outcomes.failed).toBeUndefined()
    for (const {_id, pick, related, author, post} of documents) {
      if (isLocked && _id.startsWith('versions.')) continue
      for (const reference of [pick, related, author, post].filter((one) => one && this.dataset.get(one._ref)))
        expect(reference._weak, `${_id} refers to ${reference._ref}`).toBeUndefined()
    }
  }
}

test('after any history, a clean run converges, a second writes nothing, and no work or privacy is lost', async () => {
  const seen = new Set()
  const property = fc.asyncProperty(history, fc.boolean(), async (steps, prune) => {
    const world = new World()
    await world.import({})
    for (const step of steps) {
      if (step.kind !== 'import') world.play(step)
      else {
        const summary = await world.import(step)
        world.expectSound(summary)
        for (const sign of [
          ...Object.keys(summary.outcomes),
          summary.error && 'killed',
          summary.stillPublic && 'public',
        ])
          seen.add(sign)
      }
    }
    const clean = await world.import({prune})
    world.expectSound(clean)
    world.expectConverged(clean)
    const again = await world.import({prune})
    expect([world.dataset.commits, again.status]).toEqual([0, clean.status])
    expect(again.datasetDocuments).toBe(world.dataset.documents().filter(({_id}) => !_id.startsWith('_.')).length)
  })
  await fc.assert(property, {seed: Number(process.env.SEED ?? 12), numRuns: Number(process.env.RUNS ?? 200)})
  expect([...seen]).toEqual(expect.arrayContaining(['conflict', 'failed', 'pruned', 'unpublished', 'killed', 'public']))
})
