import {readFile} from 'node:fs/promises'
import {createServer} from 'node:http'
import {extname, join} from 'node:path'
import type {Page} from 'playwright-core'
import {launchBrowser} from './browser.ts'
import type {ContentLake} from './content-lake/index.ts'
import {listen} from './content-lake/listen.ts'
import {serveStudioApi} from './content-lake/studio-api.ts'

const TYPES: Record<string, string> = {
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '': 'text/html',
}

export interface StudioPage {
  page: Page
  /** Console errors and uncaught exceptions. */
  errors: string[]
  close(): Promise<void>
}

/** Serves the output of `sanity build` to a Chromium that is signed in to the stand-in. `page.goto` takes paths. */
export async function openStudio(built: string, lake: ContentLake): Promise<StudioPage> {
  const files = await listen(
    createServer(async (request, response) => {
      const {pathname} = new URL(request.url ?? '/', 'http://127.0.0.1')
      const path = pathname.startsWith('/static/') ? pathname : '/index.html'
      const bytes = await readFile(join(built, path)).catch(() => undefined)
      const type = TYPES[path === pathname ? extname(path) : ''] ?? 'application/octet-stream'
      response.writeHead(bytes ? 200 : 404, {'content-type': type}).end(bytes)
    }),
  )
  const api = await serveStudioApi(lake)
  const browser = await launchBrowser({'*.sanity.io': api.port, '*sanity-cdn.com': api.port})
  const page = await browser.newPage({
    baseURL: `http://127.0.0.1:${files.port}`,
    // The stand-in's certificate is self-signed.
    ignoreHTTPSErrors: true,
    locale: 'en-GB',
    timezoneId: 'UTC',
    viewport: {width: 1400, height: 1000},
  })
  const errors: string[] = []
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message))
  page.on('console', (message) => {
    if (message.type() === 'error') errors.push(`${message.text()} (${message.location().url})`)
  })
  // Presence: nobody else is there.
  await page.routeWebSocket(/./, () => {})
  return {
    page,
    errors,
    async close() {
      await browser.close()
      await Promise.all([files.close(), api.close()])
    },
  }
}
