//! The lifting of rows: learn a plan, gather images until the probes settle, lift, check; start again on failure.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::check;
use super::image::{Image, Layout};
use super::integers::{Accumulator, numerators, probes};
use super::plan::Plan;
use super::primes::primes;
use super::sample::Question;
use crate::arith::vector::Simd;
use crate::arith::{Poly, PrimeField, Random};
use crate::control::{Error, Result, parallel_for_each, report};
use crate::request::Options;

/// Over QQ the first attempt all but always succeeds. Over a small field each may fail.
pub(super) const ATTEMPTS: u32 = 16;

/// A checked answer: the numerators of each row, at the positions of the layout.
pub(super) struct Lifted {
    pub layout: Layout,
    pub rows: Vec<Vec<Poly>>,
}

/// Where images outlive the call.
pub(super) trait Archive: Sync {
    fn restore(&self, attempt: u32, layout: &Layout, take: &mut dyn FnMut(Image));
    fn save(&self, attempt: u32, layout: &Layout, image: &Image) -> Result<()>;
}

pub(super) fn no_image_serves() -> Error {
    Error::unsupported("the method `modular` does not apply: the field has too few points for this problem")
}

/// One plan, and the primes and points that go with it. They depend on nothing but the seed and the number.
pub(super) struct Attempt<'a> {
    question: &'a Question<'a>,
    pub number: u32,
    pub plan: Plan,
    narrow: bool,
    seed: u64,
}

impl<'a> Attempt<'a> {
    /// A `lasting` attempt takes the same primes on every machine and for every seed.
    pub fn new(question: &'a Question, options: &Options, number: u32, lasting: bool) -> Result<Option<Self>> {
        let seed = options.seed.filter(|_| !lasting).unwrap_or(0) ^ u64::from(number) << 48;
        // The narrow primes are few enough for an input to be built against them all.
        let narrow = number < 2 && !question.is_constant() && (lasting || Simd::current().is_some());
        let mut random = Random::seeded(seed);
        let Some(plan) = Plan::learn(question, narrow, &mut random)? else { return Ok(None) };
        Ok(Some(Self { question, number, plan, narrow, seed: random.word() }))
    }

    pub fn primes(&self) -> impl Iterator<Item = PrimeField> + Send + use<> {
        let twos = self.plan.longest_transform(self.question).next_power_of_two().ilog2();
        primes(self.narrow.then(|| self.plan.divisions()), twos, &mut Random::seeded(self.seed))
    }

    pub fn random_for(&self, field: PrimeField) -> Random {
        Random::seeded(self.seed ^ field.modulus())
    }

    pub fn image(&self, field: PrimeField) -> Option<Image> {
        self.plan.image(self.question, field, &mut self.random_for(field))
    }

    /// `None` where so many images fail that the plan must be the unlucky one.
    fn lift(&self, archive: Option<&dyn Archive>) -> Result<Option<Vec<Vec<Poly>>>> {
        let (layout, domain) = (&self.plan.layout, self.question.domain());
        if layout.0.is_empty() {
            return Ok(Some(Vec::new()));
        }
        if let Some(field) = domain.field() {
            let Some(Image { residues, .. }) = self.image(field) else { return Ok(None) };
            let rows =
                layout.rows().map(|(row, range)| numerators(row, domain, range.map(|at| residues.get(at).into())));
            return Ok(Some(rows.collect()));
        }
        let (mut accumulator, mut known) = (Accumulator::default(), HashSet::new());
        if let Some(archive) = archive {
            archive.restore(self.number, layout, &mut |image| {
                known.insert(image.field.modulus());
                let probes = probes(layout, &image);
                accumulator.add(image, &probes);
            });
        }
        let primes = Box::new(self.primes().filter(|field| !known.contains(&field.modulus())));
        let shared = Mutex::new(Gathering { accumulator, primes, failures: 0, end: None });
        loop {
            lock(&shared).review();
            parallel_for_each(std::iter::from_fn(|| lock(&shared).next_prime()), |field| {
                let image = self.image(field);
                let saved =
                    archive.zip(image.as_ref()).map(|(archive, image)| archive.save(self.number, layout, image));
                let probed = image.map(|image| (probes(layout, &image), image));
                lock(&shared).take(probed, saved.unwrap_or(Ok(())));
            });
            let mut gathering = lock(&shared);
            if !gathering.end.take().expect("the loop has ended")? {
                return Ok(None);
            }
            // A late image may have been luckier than all before it.
            if gathering.accumulator.has_settled()
                && let Some(rows) = gathering.accumulator.lift(layout, domain)
            {
                return Ok(Some(rows));
            }
        }
    }
}

struct Gathering<'a> {
    accumulator: Accumulator,
    primes: Box<dyn Iterator<Item = PrimeField> + Send + 'a>,
    failures: usize,
    /// True once the probes have settled, false once the plan is given up.
    end: Option<Result<bool>>,
}

fn lock<'a, T>(shared: &'a Mutex<T>) -> MutexGuard<'a, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Gathering<'_> {
    /// `None` once no more images are wanted.
    fn next_prime(&mut self) -> Option<PrimeField> {
        if self.end.is_some() { None } else { self.primes.next() }
    }

    fn take(&mut self, probed: Option<(Vec<u64>, Image)>, saved: Result<()>) {
        match probed {
            Some((probes, image)) => self.accumulator.add(image, &probes),
            None => self.failures += 1,
        }
        match saved {
            Ok(()) => self.review(),
            Err(error) => self.end = Some(Err(error)),
        }
    }

    fn review(&mut self) {
        report("images modulo primes", self.accumulator.len(), 0);
        if self.end.is_none() && self.accumulator.has_settled() {
            self.end = Some(Ok(true));
        } else if self.end.is_none() && self.failures > 6 + 2 * self.accumulator.len() {
            self.end = Some(Ok(false));
        }
    }
}

/// Runs the attempts from `first` on, until one passes the check.
pub(super) fn solve(
    question: &Question,
    options: &Options,
    first: u32,
    archive: Option<&dyn Archive>,
) -> Result<Lifted> {
    if question.is_constant() && question.domain().modulus != 0 {
        return own_image(question).ok_or_else(|| Error::internal("the reduction of constants failed"));
    }
    for number in first..first + ATTEMPTS {
        let Some(attempt) = Attempt::new(question, options, number, archive.is_some())? else { continue };
        let Some(rows) = attempt.lift(archive)? else { continue };
        if check::passes(question, &attempt.plan.layout, &rows, attempt.plan.rounds) {
            return Ok(Lifted { layout: attempt.plan.layout, rows });
        }
    }
    Err(exhausted(question))
}

/// Constants in GF(p) are their own image, so one sample is the exact answer.
fn own_image(question: &Question) -> Option<Lifted> {
    let sample = question.sample(&mut question.random_tape(&mut Random::seeded(0), false))?;
    let rows = sample.rows.iter().map(|row| row.iter().map(|(_, c)| question.domain().constant(c.value)).collect());
    Some(Lifted { rows: rows.collect(), layout: Layout::of_constants(&sample, question.domain().variables) })
}

pub(super) fn exhausted(question: &Question) -> Error {
    if question.domain().modulus == 0 {
        Error::internal("no modular attempt passed its check")
    } else {
        no_image_serves()
    }
}
