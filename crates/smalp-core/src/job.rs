//! Work that runs in slices. A long computation is an `async` block that spends fuel; it is suspended when the fuel
//! runs out, and goes on from the same place in the next slice. Its result cannot depend on where it was suspended.

use alloc::boxed::Box;
use alloc::rc::Rc;
use core::cell::Cell;
use core::future::poll_fn;
use core::pin::{Pin, pin};
use core::task::{Context, Poll, Waker};

/// An amount of fuel that takes about a millisecond or less to spend.
pub const SLICE: u64 = 20_000;

/// What is left of the current slice. One unit is about one resolution step.
#[derive(Clone, Default)]
pub struct Fuel(Rc<Tank>);

#[derive(Default)]
struct Tank {
    left: Cell<i64>,
    overtime: Cell<Option<Overtime>>,
}

/// Lets a slice go on with more fuel, for as long as the caller has time.
struct Overtime {
    fuel: u64,
    has_time: Rc<dyn Fn() -> bool>,
}

impl Fuel {
    /// Pays for work, and waits for the next slice if this one is used up.
    #[inline]
    pub fn spend(&self, amount: usize) -> impl Future<Output = ()> {
        self.take(amount);
        poll_fn(|_| if self.is_left() { Poll::Ready(()) } else { Poll::Pending })
    }

    /// Pays for work without waiting.
    #[inline]
    pub fn take(&self, amount: usize) {
        self.0.left.set(self.0.left.get().saturating_sub(amount as i64));
    }

    #[inline]
    pub fn is_left(&self) -> bool {
        self.0.left.get() > 0 || self.gets_overtime()
    }

    #[cold]
    fn gets_overtime(&self) -> bool {
        let Some(overtime) = self.0.overtime.take().filter(|overtime| (overtime.has_time)()) else { return false };
        self.refill(overtime.fuel);
        self.0.overtime.set(Some(overtime));
        true
    }

    /// Gives up the rest of the slice.
    pub fn rest(&self) -> impl Future<Output = ()> {
        self.drain();
        self.spend(0)
    }

    /// Makes the next payment wait for the next slice.
    pub fn drain(&self) {
        self.0.left.set(0);
        self.0.overtime.set(None);
    }

    fn refill(&self, amount: u64) {
        self.0.left.set(amount.clamp(1, i64::MAX as u64) as i64);
    }
}

/// A suspended computation.
pub struct Job<T> {
    work: Pin<Box<dyn Future<Output = T>>>,
    fuel: Fuel,
}

impl<T> Job<T> {
    pub fn new<F: Future<Output = T> + 'static>(start: impl FnOnce(Fuel) -> F) -> Self {
        let fuel = Fuel::default();
        Self { work: Box::pin(start(fuel.clone())), fuel }
    }

    /// Runs one slice. Once it has returned the result, it must not be called again.
    pub fn step(&mut self, fuel: u64) -> Option<T> {
        self.step_with(fuel, None)
    }

    /// The same, for a slice that may be made longer as it goes.
    pub fn step_with(&mut self, fuel: u64, has_time: Option<Rc<dyn Fn() -> bool>>) -> Option<T> {
        self.fuel.refill(fuel);
        self.fuel.0.overtime.set(has_time.map(|has_time| Overtime { fuel, has_time }));
        match self.work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => Some(result),
            Poll::Pending => None,
        }
    }
}

/// Runs a computation to its end.
pub fn finish<T>(work: impl AsyncFnOnce(&Fuel) -> T) -> T {
    let fuel = Fuel::default();
    let mut work = pin!(work(&fuel));
    loop {
        fuel.refill(u64::MAX);
        if let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
    }
}

/// A value that takes a job to make.
pub enum Prepared<T> {
    Making(Job<T>),
    Ready(Box<T>),
}

impl<T: 'static> Prepared<T> {
    pub fn new(make: impl AsyncFnOnce(Fuel) -> T + 'static) -> Self {
        Self::Making(Job::new(async move |fuel| make(fuel).await))
    }

    /// Runs a slice of the job, and gives the value once it is ready.
    pub fn step(&mut self, fuel: u64) -> Option<&mut T> {
        if let Self::Making(job) = self {
            *self = Self::Ready(Box::new(job.step(fuel)?));
        }
        self.ready()
    }

    pub fn ready(&mut self) -> Option<&mut T> {
        if let Self::Ready(value) = self { Some(value) } else { None }
    }
}
