// The whole of rxjs takes about 100 ms to load, in every thread; these few parts take a fifth of that.
export { Observable } from 'rxjs/internal/Observable';
export { filter } from 'rxjs/internal/operators/filter';
export { intervalProvider } from 'rxjs/internal/scheduler/intervalProvider';
export { timeoutProvider } from 'rxjs/internal/scheduler/timeoutProvider';
export { Subject } from 'rxjs/internal/Subject';
export { Subscriber } from 'rxjs/internal/Subscriber';
export { Subscription } from 'rxjs/internal/Subscription';
