import {onTestFinished} from 'vitest'

/** For the rest of this test, retries and pacing take the time that they take for a user. */
export function useRealClock(): void {
  const {TEST_CLOCK_SPEED} = process.env
  process.env.TEST_CLOCK_SPEED = '1'
  onTestFinished(() => void Object.assign(process.env, {TEST_CLOCK_SPEED}))
}
