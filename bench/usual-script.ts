import {createClient} from '@sanity/client'
import pLimit from 'p-limit'
import {createOrReplace, defineMigration} from 'sanity/migrate'
import {recipeToBlocks} from './recipe.ts'

const api = `${process.env.WP_URL}/wp-json/wp/v2`
const getJson = async (route: string) => (await fetch(`${api}/${route}`)).json()

/** The usual script: five posts at a time, one media request for each image, and every post written on every run. */
export default defineMigration({
  title: 'The usual script',
  async *migrate(_, context) {
    const client = createClient(context.client.config())
    const existing: {_id: string; id: string}[] = await client.fetch(
      '*[_type == "sanity.imageAsset"]{_id, "id": source.id}',
    )
    const assets = new Map(existing.map(({_id, id}) => [id, _id]))

    async function image({id: number, source_url: url}) {
      const id = String(number)
      if (!assets.has(id)) {
        const bytes = Buffer.from(await (await fetch(url)).arrayBuffer())
        assets.set(id, (await client.assets.upload('image', bytes, {source: {name: 'WordPress', id, url}}))._id)
      }
      return {_type: 'image', asset: {_type: 'reference', _ref: assets.get(id)}}
    }

    async function toDocument(post) {
      const featuredMedia = await image(await getJson(`media/${post.featured_media}`))
      const content = []
      for (const block of recipeToBlocks(post.content.rendered)) {
        const slug = block._type === 'externalImage' && String(block.url).replace(/.*\/|(-\d+x\d+)?\.\w+$/g, '')
        const [media] = slug ? await getJson(`media?slug=${slug}`) : []
        content.push(media ? {...(await image(media)), _key: block._key} : block)
      }
      return {
        _id: `post-${post.id}`,
        _type: 'post',
        title: post.title.rendered,
        excerpt: recipeToBlocks(post.excerpt.rendered),
        featuredMedia,
        content,
      }
    }

    const limit = pLimit(5)
    for (let page = 1; ; page++) {
      const posts = await getJson(`posts?per_page=100&page=${page}`)
      if (!Array.isArray(posts)) return
      yield (
        await Promise.all(posts.filter((post) => post.featured_media).map((post) => limit(() => toDocument(post))))
      ).map(createOrReplace)
    }
  },
})
