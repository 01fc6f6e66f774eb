import {convert} from 'sanity-replatform/convert'
import {describe, expect, test} from 'vitest'
import {importSite} from '../support/imports.ts'
import {outline} from '../support/outline.ts'

const stored = (input) => convert(input, {from: 'wordpress'})
const lines = (input) => outline(stored(input).blocks).map((line) => line.replace(/^html .* purpose=/s, 'rebuild '))
const names = (list) => list.split(/\s+/)

const PHOTO = 'https://club.example/reef.jpg'
const SENTENCE = 'We survey the reef every spring.'
const CARD = `title="Reef" text="${SENTENCE}" image="${PHOTO}"`
const CARD_LINES = [`image ${PHOTO}`, 'h3: Reef', SENTENCE]

describe.each([
  {
    kind: 'a form',
    input: (name) => `[${name} size="2"]`,
    is: (result) => result[0] === 'rebuild form',
    matches: `x_form contact-form-7 wpforms gravityform x_searchbox x_sign_up x_signup xLogIn x_newsletter x_contact`,
    others: `x_research x_platform x_performance x_uniform x_information x_formula x_pollen x_adopting x_contact_map
      x_unregistered x_surveyor`,
  },
  {
    kind: 'a shop’s part',
    input: (name) => `[${name} size="2"]`,
    is: (result) => result[0] === 'rebuild shop',
    matches: 'x_products x_productgrid x_cart woocommerce_checkout x_shop x_my_account',
    others: 'x_production x_productivity x_byproduct x_cartoon x_workshop x_wood',
  },
  {
    kind: 'a list of posts',
    input: (name) => `[${name} size="2"]`,
    is: (result) => result[0] === 'rebuild listing',
    matches: 'x_posts x_postslider x_post_grid tfposts1 x_blog x_recent_works x_nav_menu x_portfoliogrid',
    others: 'x_outposts x_signposts x_unrelated x_feedback x_prevents x_racecourses x_sentries x_poster',
  },
  {
    kind: 'a fold',
    input: (name) => `[${name} title="Fees"]\nBy the month.\n[/${name}]`,
    is: (result) => result[0].startsWith('details'),
    matches: 'x_accordion x_toggle x_faq x_tab dtab tfaccordion x_spoiler',
    others: 'x_stab x_kitab x_table_talk x_tablet x_expanded_view',
  },
  {
    kind: 'a quote',
    input: (name) => `[${name} text="${SENTENCE}"]`,
    is: (result) => result[0].startsWith('blockquote'),
    matches: 'x_quote x_blockquote x_pull_quote x_testimonial x_testimonial2 x_review',
    others: 'x_preview x_misquote x_quoted_price',
  },
  {
    kind: 'a heading',
    input: (name) => `[${name} text="Our boats"]`,
    is: (result) => result[0] === 'h2: Our boats',
    matches: 'x_heading x_section_title x_sectiontitle x_headline',
    others: 'x_entitlement x_untitled x_beheading',
  },
  {
    kind: 'a button',
    input: (name) => `[${name} text="Book" url="/book"]`,
    is: (result) => result[0].startsWith('buttons'),
    matches: 'x_button x_btn x_button_2 x_ctabutton x_signup_button',
    others: 'x_bellybutton x_buttonwood',
  },
  {
    kind: 'a callout',
    input: (name) => `[${name} text="${SENTENCE}"]`,
    is: (result) => result[0].startsWith('callout'),
    matches: 'x_alert x_note x_message_box x_messagebox',
    others: 'x_keynote x_footnote x_tooltip',
  },
  {
    kind: 'a divider',
    input: (name) => `[${name} size="2"]`,
    is: (result) => result[0] === 'separator',
    matches: 'x_divider x_separator x_hr x_line',
    others: 'x_timeline x_spline x_linebreak x_airline',
  },
  {
    kind: 'nothing to keep',
    input: (name) => `[${name} size="2"]`,
    is: (result) => result.length === 0,
    matches: 'x_spacer x_icon x_row x_textblock x_clearfix',
    others: 'x_lexicon x_tomorrow x_intersection x_inbox x_clearance x_anchorage x_outbreak x_dinner',
  },
])('the name of $kind', ({input, is, matches, others}) => {
  test.each(names(matches))('is %s', (name) => expect(is(lines(input(name)))).toBe(true))
  test.each(names(others))('is not %s', (name) => expect(is(lines(input(name)))).toBe(false))
})

test.each([
  ['members_only', true],
  ['x_restricted', true],
  ['is_user_logged_in', true],
  ['s2If', true],
  ['x_unrestricted', false],
  ['nonmember_content', false],
  ['x_remembers_only', false],
])('whether [%s] is for members: %s', (name, isForMembers) => {
  const codes = stored(`[${name}]The code is 4471.[/${name}]`).warnings.map(({code}) => code)
  expect(codes.includes('members-only')).toBe(isForMembers)
})

test.each([
  ['alert-danger', 'danger'],
  ['infobox', 'info'],
  ['alert alert-terror', 'note'],
  ['alert reinforced', 'note'],
])('the tone of the class "%s" is %s', (classes, tone) => {
  expect(convert(`<div class="alert ${classes}">Mind the tide</div>`).blocks[0].tone).toBe(tone)
})

test.each([
  ['card_title="Our boats"', ['h3: Our boats']],
  ['title_color="Deep Blue"', ['rebuild other']],
  ['btntext="Book" btnlink="/book"', ['buttons buttons=<button text=Book href=/book>']],
  ['title="Our boats" title_tag="h4"', ['h4: Our boats']],
  ['title="Our boats" vintage="h4"', ['h3: Our boats']],
  ['title="Our boats" link="/boats" target="_blank"', ['h3: [Our boats](/boats newTab)']],
  ['title="Our boats" link="/boats" retargeting="yes"', ['h3: [Our boats](/boats)']],
  ['title="Our boats" link="/boats" surface_link="/deck"', ['h3: [Our boats](/boats)', '[/deck](/deck)']],
  ['title="Our boats" surface_link="/deck"', ['h3: [Our boats](/deck)']],
  ['price="40" numberSuffix="+" show_prefix="yes"', ['40+']],
  ['title="Our boats" form_id="3"', ['h3: Our boats', 'rebuild form']],
  ['title="Our boats" custom_css_free_form="a{}"', ['h3: Our boats']],
  ['title="Our boats" posts_per_page="3"', ['h3: Our boats', 'rebuild listing']],
  ['title="Our boats" paper_pages="3"', ['h3: Our boats']],
])('the settings %s', (settings, expected) => {
  expect(lines(`[x_thing ${settings}]`)).toEqual(expected)
})

describe('content that was found outranks the name', () => {
  test.each(names('x_research_card x_search_card x_donation_teaser x_product_card x_blog_card x_latest_feature'))(
    '[%s] is a card',
    (name) => {
      expect(stored(`[${name} ${CARD}]`).warnings).toEqual([])
      expect(lines(`[${name} ${CARD}]`)).toEqual(CARD_LINES)
    },
  )

  test('so is a widget, a block, and a card within a form', () => {
    const settings = {title: 'Reef', text: SENTENCE, image: PHOTO}
    expect(lines(JSON.stringify([{elType: 'widget', widgetType: 'survey-card', settings}]))).toEqual(CARD_LINES)
    expect(lines(`<!-- wp:acme/search-card ${JSON.stringify(settings)} /-->`)).toEqual(CARD_LINES)
    expect(lines(`[x_signup][x_card ${CARD}][x_field label="Your name"][/x_signup]`)).toEqual([
      ...CARD_LINES,
      'rebuild form',
    ])
  })

  test('a form or a list keeps its image and its prose, and not its labels and messages', () => {
    const labels = 'button_text="Join now" consent_text="I agree to all terms." message="Thank you for that."'
    expect(lines(`[x_newsletter ${CARD} ${labels}]`)).toEqual([...CARD_LINES, 'rebuild form'])
    expect(lines(`[x_signup_card ${CARD} form_id="3"]`)).toEqual([...CARD_LINES, 'rebuild form'])
    expect(lines(`[x_posts text="${SENTENCE}" more_text="Read more"]`)).toEqual([SENTENCE, 'rebuild listing'])
    expect(lines('[x_search text="Search here"]')).toEqual(['rebuild form'])
  })
})

describe('the loss check', () => {
  async function lossOf(content, options = {}) {
    const {summary} = await importSite({items: [{id: 1, content}]}, {assets: false, ...options})
    return summary.warnings.find(({code}) => code === 'content-lost')?.examples[0].detail
  }
  const dropping = (name) => ({shortcodes: {[name]: () => []}})

  test.each([
    ['x_research_card', 'text'],
    ['x_search', 'text'],
    ['x_posts', 'footer'],
    ['x_card', 'research_text'],
    ['x_card', 'information'],
    ['x_card', 'vegetarian_text'],
  ])('misses the sentence of [%s %s=…]', async (name, setting) => {
    expect(await lossOf(`[${name} ${setting}="${SENTENCE}"]`, dropping(name))).toMatch(/^6 words/)
  })

  test('misses prose that is only in the source of a form', async () => {
    expect(await lossOf(`[x_newsletter reef_text="${SENTENCE}"]`)).toMatch(/^6 words/)
  })

  test('does not miss the labels and messages of a form, whether it is kept or replaced', async () => {
    const form = '[x_form id="4" title="Contact form one" button_text="Send it"]'
    expect(await lossOf(form, dropping('x_form'))).toBeUndefined()
    expect(await lossOf(`[x_form ${CARD} consent_text="I agree to all the terms."]`)).toBeUndefined()
  })
})

test.each([
  '[x_newsletter_card text="Join our list today" email="owner@example.com" list_name="News"]',
  '[x_form][x_text text="Tell us your plans" email="owner@example.com" name="plans"][/x_form]',
  '<!-- wp:x/signup-card {"text":"Join our list today","lists":[{"email":"owner@example.com"}]} /-->',
])('a form that looks like content does not publish the address that it mails to: %s', (stored) => {
  const {blocks} = convert(stored, {from: 'wordpress'})
  expect(blocks.at(-1)).toMatchObject({_type: 'html', purpose: 'form'})
  expect(JSON.stringify(blocks)).not.toContain('owner@')
})
