//! The sides of a polyhedron, kept up as points and directions are added (double description). It is
//! separate from the solvers' on purpose: a proof must not share a fault with them.
//!
//! A point `y` is a positive multiple of `(y, 1)`, and a direction is one of `(y, 0)`. A side holds
//! `normal · generator ≥ 0`. One side is at infinity: all directions lie on it, and no point.

use std::cmp::Reverse;

use dashu_base::{Gcd, UnsignedAbs};
use dashu_int::IBig;
use molp_model::Number;

use super::sign::Estimate;
use crate::exact::integers;

pub type Vector = Vec<IBig>;

/// What a generator stands for.
#[derive(Clone, Copy)]
pub enum Kind {
    Point,
    Direction,
}

impl Kind {
    /// The entry after `y`. It is also the factor on bounds and constants, which a direction
    /// ignores.
    pub fn last(self) -> Number {
        match self {
            Self::Point => Number::ONE,
            Self::Direction => Number::ZERO,
        }
    }
}

pub struct Side {
    pub normal: Vector,
    estimate: Estimate,
    /// The generators on it, in rising order.
    pub members: Vec<usize>,
    /// Whether the present search has looked beyond it.
    pub is_tested: bool,
}

pub struct Hull {
    pub generators: Vec<Vector>,
    pub sides: Vec<Side>,
}

impl Hull {
    /// A polyhedron of full dimension, from both of its descriptions.
    pub fn new(generators: Vec<Vector>, normals: impl Iterator<Item = Vector>) -> Self {
        let side = |normal: Vector| {
            let members = (0..generators.len()).filter(|&g| dot(&normal, &generators[g]).is_zero());
            Side {
                members: members.collect(),
                estimate: Estimate::of(&normal),
                normal,
                is_tested: false,
            }
        };
        Self { sides: normals.map(side).collect(), generators }
    }

    /// Adds a generator, unless it is inside already.
    pub fn add(&mut self, generator: Vector) {
        let estimate = Estimate::of(&generator);
        let sign = |side: &Side| side.estimate.sign(&estimate, || dot(&side.normal, &generator));
        let signs: Vec<_> = self.sides.iter().map(sign).collect();
        if !signs.iter().any(|sign| sign.is_lt()) {
            return;
        }
        let number = self.generators.len();
        let mut sides = Vec::new();
        for (outer, _) in self.sides.iter().zip(&signs).filter(|(_, sign)| sign.is_lt()) {
            let excess = dot(&outer.normal, &generator);
            for (index, mut members) in
                self.ridges(outer).into_iter().filter(|(index, _)| signs[*index].is_gt())
            {
                let inner = &self.sides[index].normal;
                let room = dot(inner, &generator);
                let normal = reduced(
                    outer.normal.iter().zip(inner).map(|(a, b)| a * &room - b * &excess).collect(),
                );
                members.push(number);
                sides.push(Side {
                    estimate: Estimate::of(&normal),
                    normal,
                    members,
                    is_tested: false,
                });
            }
        }
        for (side, _) in self.sides.iter_mut().zip(&signs).filter(|(_, sign)| sign.is_eq()) {
            side.members.push(number);
        }
        let mut signs = signs.iter();
        self.sides.retain(|_| signs.next().is_some_and(|sign| sign.is_ge()));
        self.sides.append(&mut sides);
        self.generators.push(generator);
    }

    /// The neighbours of a side, with the generators that each shares with it. Two sides are
    /// neighbours when no third holds all that they share.
    pub fn ridges(&self, side: &Side) -> Vec<(usize, Vec<usize>)> {
        let mut is_member = vec![false; self.generators.len()];
        side.members.iter().for_each(|&member| is_member[member] = true);
        let mut near: Vec<(usize, Vec<usize>)> = Vec::new();
        for (index, other) in self.sides.iter().enumerate() {
            let shared = other.members.iter().copied().filter(|&member| is_member[member]);
            if shared.clone().count() + 2 >= side.normal.len() && other.members != side.members {
                near.push((index, shared.collect()));
            }
        }
        near.sort_unstable_by_key(|(index, shared)| (Reverse(shared.len()), *index));
        let mut ridges: Vec<(usize, Vec<usize>)> = Vec::new();
        for (index, shared) in near {
            // No ridge is part of another, and what is no ridge is a smaller part of one.
            let mut larger = ridges.iter().take_while(|(_, ridge)| ridge.len() > shared.len());
            if !larger.any(|(_, ridge)| is_within(&shared, ridge)) {
                ridges.push((index, shared));
            }
        }
        ridges
    }

    /// The sides other than the one at infinity.
    pub fn facets(&self) -> impl Iterator<Item = &Side> {
        self.sides.iter().filter(|side| !is_at_infinity(&side.normal))
    }

    /// Whether the whole line along a generator is inside.
    pub fn is_line(&self, generator: usize) -> bool {
        self.sides.iter().all(|side| side.members.binary_search(&generator).is_ok())
    }

    /// The generators such that no other lies on all their sides, in a hull with no line.
    pub fn extremes(&self) -> Vec<usize> {
        let mut shared: Vec<Option<Vec<usize>>> = vec![None; self.generators.len()];
        for Side { members, .. } in &self.sides {
            for &member in members {
                let others = shared[member].get_or_insert_with(|| members.clone());
                others.retain(|other| members.binary_search(other).is_ok());
            }
        }
        (0..shared.len()).filter(|&g| shared[g].as_ref().is_some_and(|s| s.len() == 1)).collect()
    }
}

pub fn is_point(generator: &[IBig]) -> bool {
    generator.last().is_some_and(|last| !last.is_zero())
}

pub fn is_at_infinity(normal: &[IBig]) -> bool {
    normal[..normal.len() - 1].iter().all(IBig::is_zero)
}

/// Whether one sorted list has nothing that another lacks.
pub fn is_within(part: &[usize], whole: &[usize]) -> bool {
    part.iter().all(|item| whole.binary_search(item).is_ok())
}

pub fn dot(a: &[IBig], b: &[IBig]) -> IBig {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The vector over the greatest common divisor of its entries.
pub fn reduced(vector: Vector) -> Vector {
    let sizes = vector.iter().filter(|entry| !entry.is_zero()).map(UnsignedAbs::unsigned_abs);
    let divisor = sizes.reduce(|a, b| a.gcd(b)).map_or(IBig::ONE, IBig::from);
    vector.into_iter().map(|entry| entry / &divisor).collect()
}

/// A point or a direction in the least integers.
pub fn generator(y: &[Number], kind: Kind) -> Vector {
    integers(y.iter().chain([&kind.last()])).0
}

/// A point's `y`, or a direction's with a largest entry of ±1.
pub fn coordinates(generator: &[IBig]) -> Vec<Number> {
    let mut y: Vec<Number> = generator.iter().map(number).collect();
    let last = y.pop().filter(Number::is_positive);
    let divisor = last.or_else(|| y.iter().map(Number::abs).max().filter(Number::is_positive));
    y.iter().map(|entry| entry / divisor.as_ref().unwrap_or(&Number::ONE)).collect()
}

pub fn number(integer: &IBig) -> Number {
    Number::from_rational(integer.clone().into())
}
