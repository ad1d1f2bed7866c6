/** A request that cannot be met. Its message is one line for the user, and needs no stack. */
export class UserError extends Error {}
