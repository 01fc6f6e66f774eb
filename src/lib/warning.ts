/** Something that arrived in another form than it had, or that needs a person. */
export interface Warning {
  /** The kind of cause, such as `unknown-shortcode`. */
  code: string
  /** What the warning concerns, such as the shortcode's name. Warnings are grouped by code and name. */
  name?: string
  message: string
  /** The next step. */
  advice: string
  /** What differs from case to case, such as a URL. */
  detail?: string
  /** The markup that was left out on purpose, if any. The loss check does not count it as lost. */
  leftOut?: string[]
}

/** Equal for two warnings that say the same. */
export const identityOf = ({code, name, detail}: Warning): string => `${code}\n${name}\n${detail}`
