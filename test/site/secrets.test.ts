import {readdirSync, readFileSync} from 'node:fs'
import {join} from 'node:path'
import {gunzipSync} from 'node:zlib'
import {defineRecordsImport} from 'sanity-replatform'
import {convert} from 'sanity-replatform/convert'
import {describe, expect, test} from 'vitest'
import {runReplatform} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {acfMeta} from '../support/acf-meta.ts'
import {folderDocuments, importSite, readJson, runInFolder} from '../support/imports.ts'
import {exportFile, saved} from '../support/wxr.ts'

const valued = (names, prefix) =>
  Object.fromEntries(names.split(' ').map((name, index) => [name, `${prefix}${index}z`]))
const SECRETS = valued(
  'token secret licenseKey licence_key password portal_password password_hash user_pass passcode APIkey api_key_2 private_key accesstoken client_secret aws_secret_access_key',
  'hush',
)
/** Only a widget's settings are emptied under these names. */
const SETTINGS_ONLY = valued('key publicKey map_key token_id credentials', 'plain')
const CONTENT = {
  ...valued('secretary secret_sauce tokenCount keyword monkey boarding_pass password_policy license', 'shown'),
  ...valued('has_password forgot_password cost_per_token', 'about'),
  top_secret: 'no',
}
const FIELDS = {...SECRETS, ...SETTINGS_ONLY, ...CONTENT}

const csvOf = (fields) => `id,${Object.keys(fields)}\n1,${Object.values(fields)}\n`
const importRecords = (source, options) => runInFolder(defineRecordsImport({source, type: 'row', ...options}))
const withheldIn = ({warnings}) => warnings.filter(({code}) => code === 'private-field')
const textsIn = (out) =>
  readdirSync(out, {recursive: true, withFileTypes: true})
    .filter((entry) => entry.isFile())
    .map(({parentPath, name}) => readFileSync(join(parentPath, name), 'utf8'))
    .join()

describe.each([
  ['WordPress', () => ['wordpress', exportFile({items: [{id: 1, meta: acfMeta(FIELDS)}]})], 'post-1'],
  ['a table', () => ['records', saved(csvOf(FIELDS), 'a.csv'), '--type', 'row'], 'row-1'],
  ['JSON', () => ['records', saved(JSON.stringify([{id: 1, ...FIELDS}]), 'a.json'), '--type', 'row'], 'row-1'],
])('from %s', (_, command, id) => {
  async function run(...flags) {
    const out = temporaryFolder()
    const {stdout, stderr} = await runReplatform([...command(), '--out', out, ...flags])
    const values = Object.values(folderDocuments(out)[id])
    return {values, withheld: withheldIn(readJson(out, 'report.json')), output: stdout + stderr + textsIn(out)}
  }

  test('secrets are withheld, each with a warning whose advice brings it back', async () => {
    const {values, withheld, output} = await run()
    expect(output).not.toContain('hush')
    expect(withheld).toHaveLength(Object.keys(SECRETS).length)
    const {top_secret, ...texts} = {...SETTINGS_ONLY, ...CONTENT}
    expect(values).toEqual(expect.arrayContaining(Object.values(texts)))

    const allowed = await run(...withheld.flatMap(({advice}) => /(--allow-field) (\S+)\.$/.exec(advice).slice(1)))
    expect([allowed.values, allowed.withheld]).toEqual([expect.arrayContaining(Object.values(SECRETS)), []])
  })
})

test('a shortcode’s settings are emptied under the same names, and a few more', () => {
  const isKept = ([name, value]) =>
    JSON.stringify(convert(`[x_thing ${name}="${value}"]`, {from: 'wordpress'}).blocks).includes(value)
  expect(Object.entries({...SECRETS, ...SETTINGS_ONLY}).filter(isKept)).toEqual([])
  expect(Object.entries(valued('secretary tokenCount monkey', 'shown')).every(isKept)).toBe(true)
})

test('flags, counts and objects under a name that only ends like a secret’s are content', async () => {
  const content = {secret: true, password: false, gameToken: 3, token: {symbol: 'OAR'}}
  const {documents, summary} = await importRecords([{id: 1, ...content, doorPasscode: 4711, resetToken: ['hush']}])
  const {_id, _type, _rev, _createdAt, _updatedAt, imported, ...fields} = documents['row-1']
  expect(fields).toEqual({id: 1, ...content})
  expect(withheldIn(summary).map(({name}) => name)).toEqual(['doorPasscode', 'resetToken'])
})

test('a secret inside a value is named, and allowed, by its path', async () => {
  const mail = {host: 'post.example', api_key: 'hush'}
  const site = {
    items: [{id: 1, meta: acfMeta({mail: 'a:2:{s:4:"host";s:12:"post.example";s:7:"api_key";s:4:"hush";}'})}],
  }
  for (const [run, id, name] of [
    [(options) => importSite(site, options), 'post-1', 'mail.api_key'],
    [(options) => importRecords([{id: 1, mail}], options), 'row-1', 'mail.apiKey'],
  ]) {
    const {documents, summary} = await run({})
    expect([documents[id].mail, withheldIn(summary)]).toEqual([
      {host: 'post.example'},
      [expect.objectContaining({name})],
    ])
    expect((await run({allowField: 'mail.api_key'})).documents[id].mail.apiKey).toBe('hush')
  }
})

test('a secret that every item of a list has is named once', async () => {
  const {summary} = await importRecords([{id: 1, crew: [{token: 'hush'}, {token: 'hush too'}]}])
  expect(withheldIn(summary)).toMatchObject([{name: 'crew.token', count: 1}])
})

test('the field that is named as the id is no secret', async () => {
  const {documents, codes} = await importRecords([{token: 'OAR'}], {idField: 'token'})
  expect([documents['row-OAR'].token, codes.includes('private-field')]).toEqual(['OAR', false])
})

test('a warning about a column’s type, and the rows that go on with a record, show no secret', async () => {
  const csv = 'Handle,Title,Variant,Passcode\ncap,Cap,Small,4711\ncap,,Large,hush\nflag,Flag,Red,4712\n'
  const {out, codes} = await importRecords(saved(csv, 'a.csv'))
  expect(codes).toEqual(expect.arrayContaining(['column-type', 'private-field']))
  expect(textsIn(out)).not.toMatch(/hush|"471/)
})

test('the report shows a record’s own fields, and not what its class would serialize', async () => {
  class Member {
    id = 1
    name = 'Jo'
    toJSON() {
      return {token: 'hush'}
    }
  }
  const {out} = await importRecords([new Member()])
  const [packed] = /H4sI[\w+/=]+/.exec(readFileSync(join(out, 'report.html'), 'utf8'))
  const [{source}] = JSON.parse(gunzipSync(Buffer.from(packed, 'base64')).toString())
  expect(JSON.parse(source.text)).toEqual({id: 1, name: 'Jo'})
})

test('a file’s name or a version with an @ is no email address', async () => {
  const fields = {logo: 'logo@2x.png', needs: 'react@18.2', owner: 'jo@club.example', login: 'jo@10.0.0.5'}
  const site = await importSite({items: [{id: 1, meta: acfMeta(fields)}]})
  const records = await importRecords([{id: 1, ...fields}])
  const named = ({summary}, wanted) => summary.warnings.filter(({code}) => code === wanted).map(({name}) => name)
  expect(named(site, 'private-field').sort()).toEqual(['login', 'owner'])
  expect(named(records, 'email-addresses').sort()).toEqual(['login', 'owner'])
})
