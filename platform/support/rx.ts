// The whole of rxjs takes about 100 ms to load, in every thread; these three classes take a fifth of that.
export { Observable } from 'rxjs/internal/Observable';
export { Subject } from 'rxjs/internal/Subject';
export { Subscriber } from 'rxjs/internal/Subscriber';
