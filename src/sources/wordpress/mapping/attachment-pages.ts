import {asText, type Fields, unique} from '../../../lib/values.ts'
import type {Attachment, Site} from '../site.ts'
import {parseLink, type Target} from './links.ts'
import {linkToUpload} from './media.ts'
import {pathOf} from './urls.ts'

function isPageOf({path, slug, postId}: Target, attachment: Attachment): boolean {
  if (!slug) return attachment.id === postId
  // Where attachment pages are switched off, WordPress gives a URL without the slug.
  const hasPage = URL.canParse(attachment.link) && pathOf(attachment.link).endsWith(`/${slug}`)
  return !hasPage || path.includes('/attachment/') || pathOf(attachment.link) === path
}

/** The page that shows an attachment does not move to the new site, so a link to it leads to the file. */
export async function linkAttachmentPages(links: Fields[], site: Site): Promise<void> {
  const open = links.flatMap((link) => {
    const target = link.reference ? undefined : parseLink(asText(link.href), site)
    return target ? [{link, target}] : []
  })
  if (!open.length) return
  const ids = unique(open.flatMap(({target: {slug, postId}}) => (!slug && postId) || []))
  const attachments = await site.attachmentsNamed(unique(open.flatMap(({target}) => target.slug ?? [])))
  for await (const {items} of site.library({ids})) attachments.push(...items)
  const shown = attachments.filter(({isHidden}) => !isHidden)
  const namesOf = ({id, slug, link}: Attachment): string[] => [
    id,
    `/${slug.toLowerCase()}`,
    URL.canParse(link) ? pathOf(link) : id,
  ]
  const byName = new Map(shown.flatMap((one) => namesOf(one).map((name) => [name, one])))
  for (const {link, target} of open) {
    const attachment = target.slug
      ? (byName.get(target.path) ?? byName.get(`/${target.slug}`))
      : byName.get(target.postId ?? '')
    if (attachment && isPageOf(target, attachment)) linkToUpload(link, attachment.url)
  }
}
