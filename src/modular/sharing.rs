//! The lifting loop cut in two, for clusters: workers make images, and one process lifts and checks them.

use std::sync::{Mutex, PoisonError};

use super::check;
use super::integers::{Accumulator, probes};
use super::lifting::{ATTEMPTS, Attempt, Lifted, exhausted, solve};
use super::sample::Question;
use super::stored::{self, StoredImage};
use crate::control::{Error, Result, Status, parallel_map, report};
use crate::persist::Reader;
use crate::request::{Exchange, Options};

/// Enough to outweigh the plan, which each worker learns for itself.
const SHARE_PRIMES: usize = 8;

/// Plays the call's part, if this is its first lifting. An error ends the task once the exchange holds its outcome.
pub(super) fn take_part(question: &Question, options: &Options, exchange: &Mutex<Exchange>) -> Result<Lifted> {
    let swap = |next| std::mem::replace(&mut *exchange.lock().unwrap_or_else(PoisonError::into_inner), next);
    let outcome = match swap(Exchange::Over) {
        Exchange::Produce(number) => Exchange::Produced(produce(question, options, number)?),
        Exchange::Consume(images) => match consume(question, options, images)? {
            Some(lifted) => return Ok(lifted),
            None => Exchange::Short,
        },
        Exchange::Over => return solve(question, options, 0, None),
        finished => finished,
    };
    swap(outcome);
    Err(Error::new(Status::Cancelled, "the rest is left to the merge"))
}

fn produce(question: &Question, options: &Options, number: u64) -> Result<Vec<Vec<u8>>> {
    let key = stored::key(question);
    for attempt in 0..ATTEMPTS {
        let Some(attempt) = Attempt::new(question, options, attempt, true)? else { continue };
        let layout = &attempt.plan.layout;
        if layout.0.is_empty() {
            return Ok(Vec::new());
        }
        let primes: Vec<_> = attempt.primes().skip(number as usize * SHARE_PRIMES).take(SHARE_PRIMES).collect();
        report("images modulo primes", 0, SHARE_PRIMES);
        let image = |field| attempt.image(field).map(|image| stored::encode(&key, attempt.number, layout, &image).0);
        let images: Vec<Vec<u8>> = parallel_map(primes.into_iter(), image).into_iter().flatten().collect();
        if !images.is_empty() {
            return Ok(images);
        }
    }
    Err(exhausted(question))
}

/// `None` if more images are wanted. Images that are of no use, or that fail the check, leave the work to this process.
fn consume(question: &Question, options: &Options, encoded: Vec<Vec<u8>>) -> Result<Option<Lifted>> {
    if encoded.is_empty() {
        return Ok(None);
    }
    let (key, domain) = (stored::key(question), question.domain());
    let decode = |bytes: Vec<u8>| stored::decode(&key, domain.variables, Reader(&bytes));
    let mut images: Vec<StoredImage> = parallel_map(encoded.into_iter(), decode).into_iter().flatten().collect();
    // Workers differ in their plan only if one gave up an unlucky one, so the latest is the best.
    let Some(latest) = images.iter().max_by_key(|stored| stored.attempt) else {
        return solve(question, options, 0, None).map(Some);
    };
    let (attempt, layout) = (latest.attempt, latest.layout.clone());
    images.retain(|stored| stored.attempt == attempt && stored.layout == layout);
    let mut accumulator = Accumulator::default();
    let probed = parallel_map(images.into_iter(), |stored| (probes(&layout, &stored.image), stored.image));
    probed.into_iter().for_each(|(probes, image)| accumulator.add(image, &probes));
    let Some(rows) = accumulator.has_settled().then(|| accumulator.lift(&layout, domain)).flatten() else {
        return Ok(None);
    };
    if check::passes(question, &layout, &rows, check::RATIONAL_ROUNDS) {
        return Ok(Some(Lifted { layout, rows }));
    }
    solve(question, options, attempt + 1, None).map(Some)
}
