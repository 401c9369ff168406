/** Ends a subscription. Calling it again does nothing. */
export type Unsubscribe = () => void;

/** The side of an event that others see: they can listen to it, but not raise it. */
export interface Subscribable<Value = void> {
  subscribe(listener: (value: Value) => void): Unsubscribe;
}

/**
 * Raises an event. Listeners run at once, in the order in which they subscribed. One that subscribes during `emit`
 * hears the next event, and one that unsubscribes during it hears no more. Emitting allocates nothing.
 */
export class Emitter<Value = void> implements Subscribable<Value> {
  /** The list is replaced rather than changed, so that an `emit` under way keeps its own. */
  private subscriptions: readonly { listener: ((value: Value) => void) | undefined }[] = [];

  subscribe(listener: (value: Value) => void): Unsubscribe {
    const subscription: (typeof this.subscriptions)[number] = { listener };
    this.subscriptions = [...this.subscriptions, subscription];
    return () => {
      subscription.listener = undefined;
      this.subscriptions = this.subscriptions.filter((other) => other !== subscription);
    };
  }

  emit(value: Value): void {
    for (const { listener } of this.subscriptions) listener?.(value);
  }
}
