/** A fault that the user can fix. It is shown without a stack trace. */
export class Problem extends Error {
  readonly reason: string
  readonly advice: string

  constructor(reason: string, advice: string) {
    super(`${reason} ${advice}`)
    this.reason = reason
    this.advice = advice
  }
}

/** A wrong call: exit status 2. */
export class UsageProblem extends Problem {}

/** A fault that no later item can get past, such as a refused token. The run ends. */
export class FatalProblem extends Problem {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function asProblem(error: unknown, advice: string): Problem {
  return error instanceof Problem ? error : new Problem(`${messageOf(error).replace(/\.$/, '')}.`, advice)
}
