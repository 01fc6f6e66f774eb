export {allowImportFlags} from './sanity-flags.ts'
