import {classifier, pairsOf} from '../../words.ts'

const FRACTIONS = pairsOf(
  'one two three four five',
  'half third thirds fourth fourths quarter quarters fifth fifths sixth sixths',
)
const COLUMNS = `col column ${FRACTIONS} ${pairsOf(`col column ${FRACTIONS}`, 'inner last')}`
const FOLDS = `accordion accordions toggle toggles faq faqs collapse collapsible collapsibles spoiler spoilers tab tabs tta expand
  expander expandable`
const QUOTES = 'quote block-quote pull-quote'
const HEADINGS = 'heading headings title titles headline headlines subheading subtitle'
const COUNTERS = 'counter counters countup stat stats fact facts'
const BUTTONS = 'button buttons btn btns'
const PLAYERS = 'video videos videopress audio embed embedded oembed player youtube'
const SHAPES = `${COLUMNS} ${QUOTES} ${HEADINGS} ${BUTTONS} columns half third fourth fifth sixth table tables form forms
  alert`

/** What the name of a shortcode, a block or a widget says that it is. */
export const describeElement = classifier(
  {
    // What only the old site can run
    form: {
      anywhere: `form forms cf-7 formidable forminator jotform typeform metform weforms quform mailchimp subscribe subscriber
        subscribers subscription subscriptions newsletter newsletters sign-up log-in register registration search
        survey surveys poll polls polldaddy quiz optin donate donation donations`,
      last: 'contact contact-us',
    },
    shop: {anywhere: 'product products cart checkout woocommerce woo wc wishlist my-account edd', last: 'shop'},
    listing: {
      anywhere: `${pairsOf('post', 'grid list carousel slider loop block masonry tab tabs timeline template navigation')}
        posts blog blogs blogroll portfolio portfolios recent recently latest related archive archives categories query
        loop feed rss instagram tag-cloud events courses comments sidebar sitemap page-list magazine entries calendar
        basic-grid masonry-grid`,
      last: 'menu navigation',
    },
    /** The last word says what a thing is: a `donation_card` is a card. */
    content: {numbered: `card cards teaser blurb feature testimonial text image ${BUTTONS} ${QUOTES} ${HEADINGS}`},

    // What shapes its content
    fold: {anywhere: FOLDS},
    quote: {anywhere: `${QUOTES} testimonial testimonials testimony testimonies review reviews`},
    callout: {last: 'alert notice notification callout admonition note note-box warning tip message message-box'},
    button: {numbered: BUTTONS},
    heading: {anywhere: HEADINGS},
    counter: {anywhere: COUNTERS},
    tabular: {anywhere: 'table tables tablepress timetable plan plans compare comparison'},
    table: {last: 'table timetable'},
    tableRow: {last: 'row tr'},
    tableCell: {last: 'cell td th col column'},

    // What tells how to read its settings
    showsFigures: {
      anywhere: `${COUNTERS} count countdown statistic statistics number numbers milestone milestones progress chart
        charts skill skills price prices pricing step steps bar`,
    },
    showsImage: {anywhere: 'slide image img photo picture banner gallery logo'},
    showsOwnText: {last: 'heading subheading button'},
    image: {last: 'image'},
    plays: {anywhere: `${PLAYERS} vimeo podcast podcasts`},
    embedsUrl: {anywhere: `${PLAYERS} tube`},
    progress: {anywhere: 'percent percentage progress'},
    pricing: {anywhere: 'price prices pricing'},
    social: {anywhere: 'social socials'},
    holdsButton: {anywhere: BUTTONS},

    // Layout, and what may be empty
    column: {numbered: COLUMNS},
    rowOrColumn: {last: 'row col column'},
    container: {last: 'row column section container'},
    wrapper: {
      numbered: `row column columns col section container wrap wrapper group inner cell div-block text text-block layout
        box full`,
    },
    linkTarget: {anywhere: 'anchor section row container'},
    divider: {anywhere: 'divider dividers separator separators hr rule line'},
    spacing: {
      anywhere: `space spacer spacing gap clear clearfix br awesome scroll-top scroll-to-top anchor shape placeholder
        padding break linebreak`,
      last: 'icon icons more',
    },
    inlineMark: {anywhere: 'icon icons anchor'},
    simple: {last: 'heading subheading paragraph button buttons image image-gallery'},

    // Shortcodes around text
    standsApart: {anywhere: `${SHAPES} tab tabs toggle toggles box boxes`},
    tellsItsUse: {
      anywhere: `${SHAPES} ${FOLDS} text content row cell section full list item items head header drop-cap highlight
        notice notices notification note member members membership restrict restricted`,
    },
  },
  `post grid slider carousel block widget module info action promo flip check light flex font fun pie page width both
   ajax live booking gravity fluent ninja happy email mail url link id align hover last max cta animated data screen`,
)

export type ElementName = ReturnType<typeof describeElement>

/** For parts that no element's name must shape. */
export const NAMELESS = describeElement('')
