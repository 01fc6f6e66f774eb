import {existsSync} from 'node:fs'
import {join} from 'node:path'
import {expect, test} from 'vitest'
import {runReplatform} from '../rigs/commands.ts'
import {temporaryFolder} from '../rigs/folders.ts'
import {serve} from '../support/server.ts'
import {exportFile, saved} from '../support/wxr.ts'

const SAMPLE = 'sample/wordpress/export.xml'

async function expectRefusal(args, message, status) {
  const out = join(temporaryFolder(), 'out')
  const result = await runReplatform([...args, '--out', out])
  expect(result.stderr).toMatch(message)
  expect(result.output.match(/^Error:/gm)).toHaveLength(1)
  expect(result.output).not.toMatch(/^\s+at /m)
  expect(result.status).toBe(status)
  expect(existsSync(out)).toBe(false)
}

test.each([
  [['wordpres'], /no command "wordpres". Did you mean wordpress\?/, 2],
  [['cloudinary', 'snyc'], /no command "cloudinary snyc". Did you mean cloudinary sync\?/, 2],
  [['drupal'], /no command "drupal". Use one of: wordpress/, 2],
  [['wordpress'], /No source is given/, 2],
  [['wordpress', 'gone.xml'], /no file at gone\.xml/, 2],
  [['wordpress', SAMPLE, '--tpye=posts'], /no flag --tpye. Did you mean --type\?.*--help/, 2],
  [['wordpress', SAMPLE, '--upload=media'], /no flag --upload. Did you mean --uploads\?/, 2],
  [['wordpress', SAMPLE, '--force'], /no flag --force. See/, 2],
  [['wordpress', SAMPLE, '--type'], /--type needs a value/, 2],
  [['wordpress', SAMPLE, '--type=recipes'], /no type "recipes"/, 2],
  [['wordpress', SAMPLE, '--since=2024-02-30'], /not a date/, 2],
  [['wordpress', SAMPLE, '--concurrency=0'], /positive number/, 2],
  [['wordpress', SAMPLE, '--uploads=nowhere'], /not a folder/, 2],
  [['wordpress', SAMPLE, '--id-prefix=a.b'], /cannot be an id prefix/, 2],
  [['wordpress', 'http://me:secret@127.0.0.1/'], /^(?!.*secret).*WP_USER/ms, 2],
  [['wordpress', saved('<html>Sign in</html>')], /not a WordPress export.*Tools → Export/, 1],
])('wrong call %# gets one message with the next step', expectRefusal)

test('a site that is not WordPress is named as such', async () => {
  const {origin} = await serve((url) => (url.pathname === '/' ? '<!doctype html><title>Shop</title>' : 404))
  await expectRefusal(['wordpress', origin], /does not look like a WordPress site.*Check the URL/, 1)
})

test('a URL that does not answer is named', async () => {
  const {origin} = await serve((_, response) => void response.destroy())
  await expectRefusal(['wordpress', origin], /did not answer.*Check the URL/, 1)
})

test('--dry-run writes only the report, and --strict fails on a warning', async () => {
  const out = temporaryFolder()
  const source = exportFile({items: [{id: 1, content: '[booking_form id="4"]'}]})
  expect((await runReplatform(['wordpress', source, '--out', out, '--dry-run'])).status).toBe(0)
  expect([existsSync(join(out, 'report.json')), existsSync(join(out, 'data.ndjson'))]).toEqual([true, false])
  expect((await runReplatform(['wordpress', source, '--out', out, '--strict'])).status).toBe(1)
})

test.each([
  ['wordpress', /--route TYPE=PATH.*--allow-field NAME/s],
  ['files', /--route TYPE=PATH.*--allow-field NAME/s],
  ['records', /^(?!.*--route).*--allow-field NAME/s],
])('%s takes its own flags and those of every import', async (name, flags) => {
  expect((await runReplatform([name, '--help'])).stdout).toMatch(flags)
})

test('--help lists the flags and has examples', async () => {
  expect((await runReplatform(['wordpress', '--help'])).stdout).toMatch(
    /--uploads DIR[\s\S]*Examples\n {2}replatform wordpress https/,
  )
})
