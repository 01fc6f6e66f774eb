import {asFields, asObjects, asText, type Fields, withoutEmpty} from '../../../lib/values.ts'
import {isoDate, offsetInZone} from '../common/dates.ts'
import {once, plainText, validIds} from '../common/values.ts'
import {problemWith} from '../rest/problems.ts'
import type {FieldValue, Post} from '../site.ts'
import {addFields, numberIn, type OptionalFields, plain, plainGroup, postReferences} from './fields.ts'
import {postsIn, unreadContent} from './helpers.ts'
import type {Plugin, RestAccess, RestHooks} from './plugin.ts'

const EVENTS = 'tribe/events/v1/events'
/** By default, the list starts today and ends in two years. */
const ALL_TIME = {start_date: '1900-01-01', end_date: '2999-12-31', per_page: 50}

function eventFields(meta: Fields): OptionalFields {
  const zone = asText(meta._EventTimezone)
  const [venueId] = validIds([meta._EventVenueID].flat())
  function instant(key: string): FieldValue | undefined {
    const local = asText(meta[key])
    return plain(isoDate(asText(meta[`${key}UTC`]), local, offsetInZone(zone, local)))
  }
  return {
    startDate: instant('_EventStartDate'),
    endDate: instant('_EventEndDate'),
    allDay: plain(['yes', '1', true].includes(meta._EventAllDay as string) || undefined),
    timeZone: plain(zone),
    venue: venueId ? {kind: 'post', id: venueId} : undefined,
    organizers: postReferences(validIds([meta._EventOrganizerID].flat())),
    cost: plain(plainText([meta._EventCost].flat().join(' – '))),
    website: plain(asText(meta._EventURL)),
  }
}

function venueFields(meta: Fields): OptionalFields {
  return {
    address: plainGroup({
      street: plainText(meta._VenueAddress),
      city: plainText(meta._VenueCity),
      region: plainText(meta._VenueStateProvince || meta._VenueProvince || meta._VenueState),
      postalCode: plainText(meta._VenueZip),
      country: plainText(meta._VenueCountry),
    }),
    location: plainGroup({lat: numberIn(meta._VenueLat), lng: numberIn(meta._VenueLng)}),
    phone: plain(plainText(meta._VenuePhone)),
    website: plain(asText(meta._VenueURL)),
  }
}

function organizerFields(meta: Fields): OptionalFields {
  return {
    phone: plain(plainText(meta._OrganizerPhone)),
    website: plain(asText(meta._OrganizerWebsite)),
    email: meta._OrganizerEmail ? {kind: 'private', value: meta._OrganizerEmail} : undefined,
  }
}

const FIELDS = new Map([
  ['tribe_events', eventFields],
  ['tribe_venue', venueFields],
  ['tribe_organizer', organizerFields],
])

function addOwnFields(post: Post, meta: Fields): void {
  addFields(post, FIELDS.get(post.type)?.(meta) ?? {}, 'event')
}

/** Turns an event from the plugin's own API into the meta of the event, its venue and its organizers, by post id. */
function metaIn(event: Fields): [string, Fields][] {
  const venues = asObjects([event.venue].flat())
  const organizers = asObjects(event.organizer)
  const ofEvent = {
    _EventStartDate: event.start_date,
    _EventEndDate: event.end_date,
    _EventStartDateUTC: event.utc_start_date,
    _EventEndDateUTC: event.utc_end_date,
    _EventAllDay: event.all_day,
    _EventTimezone: event.timezone,
    _EventVenueID: venues.map(({id}) => id),
    _EventOrganizerID: organizers.map(({id}) => id),
    _EventCost: asFields(event.cost_details).values,
    _EventURL: event.website === event.url ? '' : event.website,
  }
  const ofVenue = (venue: Fields): Fields => ({
    _VenueAddress: venue.address,
    _VenueCity: venue.city,
    _VenueStateProvince: venue.stateprovince ?? venue.province ?? venue.state,
    _VenueZip: venue.zip,
    _VenueCountry: venue.country,
    _VenueLat: venue.geo_lat,
    _VenueLng: venue.geo_lng,
    _VenuePhone: venue.phone,
    _VenueURL: venue.website,
  })
  const ofOrganizer = ({phone, website, email}: Fields): Fields => ({
    _OrganizerPhone: phone,
    _OrganizerWebsite: website,
    _OrganizerEmail: email,
  })
  return [
    [asText(event.id), ofEvent],
    ...venues.map((venue): [string, Fields] => [asText(venue.id), ofVenue(venue)]),
    ...organizers.map((organizer): [string, Fields] => [asText(organizer.id), ofOrganizer(organizer)]),
  ]
}

function readRest(site: RestAccess): RestHooks {
  let failure = ''
  const readOwnApi = once(async () => {
    const metaById = new Map<string, Fields>()
    const slugsById = new Map<string, string>()
    const status = site.capabilities?.edit_others_posts ? 'publish,future,draft,pending,private' : undefined
    failure = 'Its own API is switched off.'
    for (let page = 1, pages = 1; site.has('tribe/events/') && page <= pages; page++) {
      const answer = await site.api.get(EVENTS, {...ALL_TIME, status, page})
      const {events, total_pages: total} = asFields(answer.data)
      failure = Array.isArray(events) ? '' : problemWith(answer).reason
      pages = Number(total) || 0
      for (const {id, slug} of asObjects(events)) slugsById.set(asText(id), asText(slug))
      for (const [id, meta] of asObjects(events).flatMap(metaIn)) metaById.set(id, withoutEmpty(meta))
    }
    return {metaById, slugsById}
  })

  return {
    // The plugin keeps past events out of WordPress's lists.
    async unlisted(route) {
      if (route !== 'wp/v2/tribe_events') return []
      return [...(await readOwnApi()).slugsById].map(([id, slug]) => ({id, slug}))
    },
    async extend(batch) {
      // The meta is in WordPress's own answers only where events are written in the block editor.
      for (const {item} of postsIn(batch).filter(({item}) => FIELDS.has(item.type)))
        addOwnFields(item, {...(await readOwnApi()).metaById.get(item.id), ...withoutEmpty(item.meta)})
    },
    *diagnostics() {
      if (failure)
        yield unreadContent(
          'The Events Calendar',
          `Past events are missing: The Events Calendar lists them only in its own API. ${failure}`,
          'Import an export file instead (Tools → Export).',
        )
    },
  }
}

export const eventsCalendar: Plugin = {
  types: {
    public: /^tribe_(events|venue|organizer|events_cat)$/,
    records: /^(tribe_\w+_(attendees|orders)|tribe_wooticket|tec_tc_(order|attendee))$/,
    internal: /^(tec_calendar_embed|tribe-ea-record|deleted_event)$/,
  },
  ownsMeta: (key) => /^_(Event|Venue|Organizer)[A-Z]|^_tribe_modified_fields$/.test(key),
  readRest,
  readExport: () => ({
    extend(item) {
      if (item.kind === 'post' && FIELDS.has(item.type)) addOwnFields(item, item.meta)
    },
  }),
}
