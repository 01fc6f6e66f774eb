import {mkdirSync} from 'node:fs'
import {userInfo} from 'node:os'
import {join} from 'node:path'
import {type Daemon, startDaemon} from './daemon.ts'
import {MARIADB} from './packages.ts'

const PHP_WORKERS = 12

/** Without grant tables MariaDB starts on an empty folder, which saves the seconds of `mariadb-install-db`. */
export function startDatabase(folder: string): Promise<Daemon> {
  mkdirSync(join(folder, 'database/wordpress'), {recursive: true})
  return startDaemon(
    [
      MARIADB,
      '--no-defaults',
      `--user=${userInfo().username}`,
      `--datadir=${join(folder, 'database')}`,
      `--socket=${join(folder, 'database.sock')}`,
      `--tmpdir=${folder}`,
      '--skip-networking',
      '--skip-grant-tables',
      '--innodb-log-file-size=16M',
      '--innodb-flush-log-at-trx-commit=0',
    ],
    {logFile: join(folder, 'database.log'), ready: /ready for connections/},
  )
}

/** The first group of the greeting is the origin. */
export function startWebServer(folder: string): Promise<Daemon> {
  // Revalidating on every request lets a test swap its plugin.
  const settings = ['-d', 'opcache.revalidate_freq=0']
  return startDaemon(['php', ...settings, '-S', '127.0.0.1:0', '-t', join(folder, 'www'), join(folder, 'router.php')], {
    logFile: join(folder, 'php.log'),
    ready: /\((http:\/\/127\.0\.0\.1:\d+)\) started/,
    env: {PHP_CLI_SERVER_WORKERS: String(PHP_WORKERS), RIG_FOLDER: folder},
  })
}
