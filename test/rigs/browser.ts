import {existsSync} from 'node:fs'
import {delimiter, join} from 'node:path'
import {type Browser, chromium} from 'playwright-core'

function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  )
  const path = process.env.CHROMIUM || onPath.find(existsSync)
  if (!path) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its executable.')
  return path
}

/** Starts a headless Chromium that reaches only 127.0.0.1. `hosts` gives host patterns a port there. */
export function launchBrowser(hosts: Record<string, number> = {}): Promise<Browser> {
  const mapped = Object.entries(hosts).map(([pattern, port]) => `MAP ${pattern} 127.0.0.1:${port}`)
  const rules = [...mapped, 'MAP * ~NOTFOUND', 'EXCLUDE 127.0.0.1']
  return chromium.launch({
    executablePath: findChromium(),
    // An emulated GPU costs more than drawing without one.
    args: ['--disable-gpu', '--no-proxy-server', `--host-resolver-rules=${rules.join(', ')}`],
  })
}
