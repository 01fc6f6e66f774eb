import {htmlToText} from '../../../lib/html-text.ts'
import {asFields, asObjects, asText, type Fields, withoutEmpty} from '../../../lib/values.ts'
import {isoDate, offsetInZone} from '../common/dates.ts'
import {optionalId} from '../common/values.ts'
import {problemWith} from '../rest/api.ts'
import type {FieldValue, Post} from '../site.ts'
import {addFields, group, list, numberIn, type OptionalFields, plain, unreadContent} from './fields.ts'
import type {Plugin, RestAccess, RestReading} from './plugin.ts'

const EVENTS = 'tribe/events/v1/events'
/** Left to itself, the list starts today and ends in two years. */
const ALL_TIME = {start_date: '1900-01-01', end_date: '2999-12-31', per_page: 50}

const textOf = (value: unknown): FieldValue | undefined => plain(htmlToText(asText(value)))

function references(ids: unknown): FieldValue[] {
  return [ids].flat().flatMap((one) => {
    const id = optionalId(one)
    return id ? [{kind: 'post', id}] : []
  })
}

function eventFields(meta: Fields): OptionalFields {
  const zone = asText(meta._EventTimezone)
  function instant(key: string): FieldValue | undefined {
    const local = asText(meta[key])
    return plain(isoDate(asText(meta[`${key}UTC`]), local, offsetInZone(zone, local)))
  }
  return {
    startDate: instant('_EventStartDate'),
    endDate: instant('_EventEndDate'),
    allDay: plain(['yes', '1', true].includes(meta._EventAllDay as string) || undefined),
    timeZone: plain(zone),
    venue: references(meta._EventVenueID)[0],
    organizers: list(references(meta._EventOrganizerID)),
    cost: textOf([meta._EventCost].flat().join(' – ')),
    website: plain(asText(meta._EventURL)),
  }
}

function venueFields(meta: Fields): OptionalFields {
  return {
    address: group({
      street: textOf(meta._VenueAddress),
      city: textOf(meta._VenueCity),
      region: textOf(meta._VenueStateProvince || meta._VenueProvince || meta._VenueState),
      postalCode: textOf(meta._VenueZip),
      country: textOf(meta._VenueCountry),
    }),
    location: group({lat: plain(numberIn(meta._VenueLat)), lng: plain(numberIn(meta._VenueLng))}),
    phone: textOf(meta._VenuePhone),
    website: plain(asText(meta._VenueURL)),
  }
}

function organizerFields(meta: Fields): OptionalFields {
  return {
    phone: textOf(meta._OrganizerPhone),
    website: plain(asText(meta._OrganizerWebsite)),
    email: meta._OrganizerEmail ? {kind: 'private', value: meta._OrganizerEmail} : undefined,
  }
}

const FIELDS = new Map([
  ['tribe_events', eventFields],
  ['tribe_venue', venueFields],
  ['tribe_organizer', organizerFields],
])

/** The meta that an event of the plugin's own API, and its venue and organizers, stand for. By id. */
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
    [asText(event.id), {...ofEvent, listed: {slug: event.slug}}],
    ...venues.map((venue): [string, Fields] => [asText(venue.id), ofVenue(venue)]),
    ...organizers.map((organizer): [string, Fields] => [asText(organizer.id), ofOrganizer(organizer)]),
  ]
}

function readRest(site: RestAccess): RestReading {
  let reading: Promise<Map<string, Fields>> | undefined
  let isUsed = false
  let failure = 'Its own API is switched off.'

  async function readAll(): Promise<Map<string, Fields>> {
    const found = new Map<string, Fields>()
    const status = site.capabilities?.edit_others_posts ? 'publish,future,draft,pending,private' : undefined
    for (let page = 1, pages = 1; site.has('tribe/events/') && page <= pages; page++) {
      const answer = await site.api.get(EVENTS, {...ALL_TIME, status, page})
      const {events, total_pages: total} = asFields(answer.data)
      failure = Array.isArray(events) ? '' : problemWith(answer).reason
      pages = Number(total) || 0
      for (const [id, meta] of asObjects(events).flatMap(metaIn)) found.set(id, withoutEmpty(meta))
    }
    return found
  }
  function own(): Promise<Map<string, Fields>> {
    isUsed = true
    reading ??= readAll()
    return reading
  }

  return {
    // It keeps past events out of WordPress's lists.
    async unlisted(route) {
      const all = route === 'wp/v2/tribe_events' ? [...(await own())] : []
      return all.flatMap(([id, {listed}]) => (listed ? [{id, slug: asText(asFields(listed).slug)}] : []))
    },
    async extend(batch) {
      for (const {item} of batch) {
        // Its meta is in WordPress's answers only where events are written in the block editor.
        if (item.kind === 'post' && FIELDS.has(item.type))
          addOwnFields(item, {...(await own()).get(item.id), ...withoutEmpty(item.meta)})
      }
    },
    *diagnostics() {
      if (isUsed && failure)
        yield unreadContent(
          'The Events Calendar',
          `Past events are missing: The Events Calendar lists them only in its own API. ${failure}`,
          'Import an export file instead (Tools → Export).',
        )
    },
  }
}

function addOwnFields(post: Post, meta: Fields): void {
  addFields(post, FIELDS.get(post.type)?.(meta) ?? {}, 'event')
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
