export const PROJECT_ID = 'test1234'
export const DATASET = 'production'
export const TOKEN = 'token-of-the-stand-in'
export const API_VERSION = 'v2025-02-19'
