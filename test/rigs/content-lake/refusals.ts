import {STATUS_CODES} from 'node:http'
import type {Reply} from './types.ts'

/** An error that the API answers with. */
export class Refusal extends Error {
  readonly reply: Reply

  constructor(message: string, reply: Reply) {
    super(message)
    this.reply = reply
  }
}

export function httpRefusal(status: number, message: string): Refusal {
  return new Refusal(message, {status, body: {statusCode: status, error: STATUS_CODES[status], message}})
}

export function mutationRefusal(status: number, type: string, description: string, details: object = {}): Refusal {
  const items = [{error: {type, description, ...details}}]
  const error = {type: 'mutationError', description: `Mutation failed: ${description}`, items}
  return new Refusal(description, {status, body: {error}})
}

export function invalid(description: string): Refusal {
  return mutationRefusal(400, 'validationError', description)
}
