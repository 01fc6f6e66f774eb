/** One child of `<channel>`, such as an item. Names have their usual prefix, whatever the file calls it. */
export interface XmlRecord {
  name: string
  text: string
  attributes: Record<string, string>
  /** The text of its simple children, by name. */
  values: Record<string, string>
  /** Its terms, meta and comments. */
  children: XmlRecord[]
  /** It is past the size limit, and has only the values that name it. */
  isTooLarge?: boolean
}
