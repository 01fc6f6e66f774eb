import type {WP_REST_API_Taxonomy} from 'wp-types'
import {asFields, asList, asText} from '../../../lib/values.ts'
import {isCoreType, type Role, SKIP_REASONS, skipReason, type TypeChoice, visibilityOf} from '../common/roles.ts'
import type {RestPlugins} from '../plugins/site-plugins.ts'
import {ClosedRoute, type ContentType} from '../site.ts'
import type {Api} from './api.ts'
import type {Untrusted} from './items.ts'
import {problemWith, USE_AN_EXPORT} from './problems.ts'

/** A post type or a taxonomy in the API. */
export interface Collection extends ContentType {
  route: string
  /** For a taxonomy: the post types that have it. */
  postTypes: string[]
  /** Why its items do not become documents. */
  skipReason?: string
  /** Set when it is not known whether the public may see the collection. Listing it then throws this. */
  doubt?: ClosedRoute
}

function classify(name: string, role: Role | undefined, choice: TypeChoice): Partial<Collection> {
  const isPrivate = visibilityOf(name, role, choice) === 'private'
  return {skipReason: skipReason(name, role, choice), isPrivate, mayBePrivate: isPrivate}
}

export async function readCollections(api: Api, plugins: RestPlugins, choice: TypeChoice): Promise<Collection[]> {
  const roleOfClosed = (name: string): Role | undefined => plugins.first((hooks) => hooks.roleOfClosed?.(name))

  async function read(kind: ContentType['kind'], route: string): Promise<Collection[]> {
    const answer = await api.get(route)
    if (answer.status !== 200 || typeof answer.data !== 'object') throw problemWith(answer)
    return Object.entries(asFields(answer.data)).map(([name, given]) => {
      const description: Untrusted<WP_REST_API_Taxonomy> = asFields(given)
      const alias = asText(description.rest_base) || name
      return {
        kind,
        name,
        alias,
        route: `${asText(description.rest_namespace) || 'wp/v2'}/${alias}`,
        postTypes: asList(description.types).map(asText),
        ...classify(name, plugins.roleOf(name), choice),
        // A route with a parameter lists nothing by itself.
        ...(/[(?]/.test(alias) && {skipReason: SKIP_REASONS.internal}),
      }
    })
  }

  function mayBeClosed({name, skipReason, isPrivate}: Collection): boolean {
    if (skipReason || isPrivate || isCoreType(name) || choice.isDeclaredPublic(name)) return false
    return !choice.isNamed(name) || roleOfClosed(name) === 'records'
  }

  /** Plugins give form entries and orders the status "publish", and close their route to the public instead. */
  async function checkAsVisitor(collection: Collection): Promise<void> {
    const {name, route} = collection
    const answer = await api.anonymous.get(route, {per_page: 1, _fields: 'id'})
    if (answer.status === 429 || answer.status >= 500) throw problemWith(answer)
    // A firewall's page says nothing about the type, and taking it for private would unpublish its documents.
    if (answer.data === undefined)
      collection.doubt = new ClosedRoute(
        `It is not known whether "${name}" is public: ${problemWith(answer).reason}`,
        `If it is public, add --public-type=${name}. Otherwise ${USE_AN_EXPORT}.`,
      )
    else if (answer.status !== 200)
      Object.assign(collection, classify(name, roleOfClosed(name), choice), {mayBePrivate: true})
  }

  const collections = (await Promise.all([read('post', 'wp/v2/types'), read('term', 'wp/v2/taxonomies')])).flat()
  if (api.authorization) await Promise.all(collections.filter(mayBeClosed).map(checkAsVisitor))
  return collections
}
