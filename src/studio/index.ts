import {definePlugin} from 'sanity'
import {schemaTypes} from '../../schemaTypes/index.ts'

export const replatform = definePlugin({name: 'sanity-replatform', schema: {types: schemaTypes}})
