import {existsSync} from 'node:fs'
import {runCommand} from '../commands.ts'

export const WORDPRESS = '/usr/share/wordpress'
export const MARIADB = '/usr/sbin/mariadbd'

const PACKAGES =
  'wordpress wordpress-theme-twentytwentythree php-cli php-mysql php-xml php-mbstring php-gd mariadb-server'
const PHP_EXTENSIONS = ['mysqli', 'xml', 'mbstring', 'gd']

export async function requirePackages(): Promise<void> {
  const php = await runCommand('php', ['-m']).catch(() => undefined)
  const missing = [
    ...[`${WORDPRESS}/wp-content/themes/twentytwentythree`, MARIADB].filter((path) => !existsSync(path)),
    ...PHP_EXTENSIONS.filter((name) => !php?.stdout.split('\n').includes(name)).map((name) => `PHP's ${name}`),
  ]
  if (missing.length > 0) {
    throw new Error(`The WordPress tests lack ${missing.join(', ')}. Run: sudo apt-get install ${PACKAGES}`)
  }
}
