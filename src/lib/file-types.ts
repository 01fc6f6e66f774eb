/** The extensions of the images that every browser shows, as part of a pattern. */
export const IMAGE_EXTENSIONS = 'jpe?g|png|gif|webp|avif|svg'

/** A name or path that ends like such an image. */
export const IMAGE_FILE = new RegExp(`\\.(${IMAGE_EXTENSIONS})$`, 'i')
