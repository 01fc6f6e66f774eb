import {lookUp} from '../../lib/values.ts'

/** Usual names, the likeliest first, by the import's name. */
const TYPE_NAMES: Record<string, string> = {
  post: 'blogPost article blogArticle newsArticle newsPost newsItem news blog blogEntry story journalEntry entry',
  page: 'contentPage staticPage standardPage simplePage genericPage basicPage textPage landingPage',
  author: 'person people writer contributor blogAuthor teamMember staffMember staff member profile user',
  category: 'blogCategory postCategory articleCategory topic section',
  tag: 'blogTag postTag articleTag keyword label',
  siteSettings: 'settings siteConfig generalSettings globalSettings siteConfiguration',
}

const FIELD_NAMES: Record<string, string> = {
  title: 'headline heading name',
  name: 'title fullName displayName label heading',
  slug: 'handle permalink urlSlug pathname path',
  content: 'body text richText bodyText mainContent story copy blocks',
  excerpt:
    'summary teaser standfirst description shortDescription intro introduction lead lede abstract dek blurb overview',
  featuredMedia:
    'mainImage featuredImage featureImage coverImage heroImage image cover hero thumbnail picture photo banner',
  author: 'writer writtenBy byline contributor',
  date: 'publishedAt publishDate publishedDate publicationDate datePublished publishedOn published pubDate postedAt createdAt',
  modified: 'updatedAt modifiedAt lastModified lastUpdated dateModified updated',
  categories: 'topics sections',
  tags: 'keywords labels',
  sticky: 'pinned featured isSticky isPinned isFeatured',
  order: 'sortOrder menuOrder position',
  parent: 'parentPage parentCategory',
  language: 'lang locale',
  description: 'bio biography about summary intro',
  avatar: 'image picture photo portrait headshot profileImage profilePicture',
  url: 'website homepage websiteUrl link',
  frontPage: 'homePage home',
  postsPage: 'blogPage',
  icon: 'favicon siteIcon',
  logo: 'siteLogo',
  authorName: 'name author',
  'name.first': 'firstName givenName forename',
  'name.last': 'lastName familyName surname',
  seo: 'meta metadata seoMeta seoSettings seoFields',
  'seo.title': 'seoTitle metaTitle',
  'seo.description': 'seoDescription metaDescription',
  'seo.canonical': 'canonicalUrl seoCanonical canonicalLink',
  'seo.image': 'seoImage ogImage openGraphImage metaImage shareImage socialImage',
  'seo.noIndex': 'seoNoIndex hideFromSearch hideFromSearchEngines',
}

export const USUAL_NAME = 'a usual name for it'

/** `blog_posts` and `blogPost` are one name, and so are `categories` and `category`. */
function plainName(name: string): string {
  const letters = name.toLowerCase().replace(/[^a-z\d]/g, '')
  return letters.replace(/ies$/, 'y').replace(/(?<![su])s$/, '')
}

const usual = (table: Record<string, string>, name: string): string[] => lookUp(table, name)?.split(' ') ?? []

export const namesForType = (type: string): string[] => [type, ...usual(TYPE_NAMES, type)]

/** The names under which a Studio may have a field, the import's name first. `holder` is the type's name, as in `articleBody`. */
export function namesForField(path: string, holder = ''): string[] {
  const names = [...(path.includes('.') ? [] : [path]), ...usual(FIELD_NAMES, path)]
  return [...names, ...(holder ? names.map((name) => holder + name) : [])]
}

/** The first of `candidates` that goes by one of `names`, trying those in order. */
export function findByName(names: string[], candidates: string[]): string | undefined {
  for (const name of names) {
    const found = candidates.includes(name) ? name : candidates.find((other) => plainName(other) === plainName(name))
    if (found) return found
  }
  return undefined
}
