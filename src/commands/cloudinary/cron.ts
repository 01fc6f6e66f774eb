import {createHash, timingSafeEqual} from 'node:crypto'
import {createClient, type SanityClient} from '@sanity/client'
import {Problem} from '../../lib/errors.ts'
import type {Job} from '../migration/job.ts'
import {runJob} from '../migration/run-migration.ts'
import {cloudinarySync} from './define.ts'
import type {CloudinarySyncOptions, Search} from './options.ts'
import type {SyncCounts} from './sync.ts'

export interface SyncHandlerOptions {
  /** Default: from `SANITY_PROJECT_ID`, `SANITY_DATASET` and `SANITY_AUTH_TOKEN`. */
  client?: SanityClient
  /** Default: the Search API that `CLOUDINARY_URL` names. */
  search?: Search
  logger?: Pick<Console, 'info' | 'error'>
  /** Default: `SLACK_WEBHOOK_URL`. */
  slackWebhookUrl?: string
}

function isAuthorized(request: Request): boolean {
  const secret = process.env.CRON_SECRET
  // Digests have one length, so neither the secret nor its length shows in the timing.
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest()
  return (
    Boolean(secret) && timingSafeEqual(digest(request.headers.get('authorization') ?? ''), digest(`Bearer ${secret}`))
  )
}

function clientFromEnvironment(): SanityClient {
  const {SANITY_PROJECT_ID: projectId, SANITY_DATASET: dataset, SANITY_AUTH_TOKEN: token} = process.env
  if (!projectId || !dataset || !token)
    throw new Problem(
      'There is no Sanity client.',
      'Set SANITY_PROJECT_ID, SANITY_DATASET and SANITY_AUTH_TOKEN, or pass `client`.',
    )
  return createClient({projectId, dataset, token, apiVersion: '2025-02-19', useCdn: false})
}

async function postToSlack(url: string, text: string): Promise<boolean> {
  // Slack reads these three signs as markup.
  const body = JSON.stringify({text: text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')})
  const request = {method: 'POST', headers: {'content-type': 'application/json'}, body}
  const response = await fetch(url, {...request, signal: AbortSignal.timeout(10_000)}).catch(() => undefined)
  return response?.ok ?? false
}

/** A `Request → Response` handler for a daily job. It wants `Authorization: Bearer <CRON_SECRET>`. `duration` is in seconds. */
export function createCloudinarySyncHandler({
  client,
  search,
  logger = console,
  slackWebhookUrl,
}: SyncHandlerOptions = {}): (request: Request) => Promise<Response> {
  async function sync(): Promise<{status: number; body: object; text: string}> {
    try {
      const job: Job<CloudinarySyncOptions> = {...cloudinarySync, options: {search}}
      const {status, outcomes, seconds, details} = await runJob(job, {client: client ?? clientFromEnvironment()})
      const counts = details.sync as SyncCounts
      const result = {...counts, failed: Math.max(counts.failed, outcomes.failed ?? 0), duration: seconds}
      const error = details.searchError
      const figures = Object.entries(result).map(([name, count]) => `${name} ${count}`)
      const text = `Cloudinary sync: ${figures.join(', ')} s.${error ? ` ${error}` : ''}`
      return {status: status ? 500 : 200, body: {...result, error}, text}
    } catch (thrown) {
      // Only this package's own messages are known to hold no secret.
      const error =
        thrown instanceof Problem ? thrown.message : `An unexpected ${thrown instanceof Error ? thrown.name : 'error'}.`
      return {status: 500, body: {error}, text: `Cloudinary sync failed. ${error}`}
    }
  }

  return async (request) => {
    if (!isAuthorized(request)) {
      if (!process.env.CRON_SECRET) logger.error('CRON_SECRET is not set, so every request is refused.')
      return Response.json({error: 'Unauthorized'}, {status: 401})
    }
    const {status, body, text} = await sync()
    logger[status === 200 ? 'info' : 'error'](text)
    const webhook = slackWebhookUrl ?? process.env.SLACK_WEBHOOK_URL
    if (webhook && !(await postToSlack(webhook, text))) logger.error('The summary could not be posted to Slack.')
    return Response.json(body, {status})
  }
}
