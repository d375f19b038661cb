//! Arranges the DFA as structured code.
//!
//! Rust has no `goto`. A state with one way in is nested where that is; one with several follows
//! a labelled block inside its dominator; a cycle is a labelled loop. A state that fits none of
//! these, or would nest too deeply, is a root, reached through one outer `match`.

use super::{keywords, quiet};
use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, Dfa, Numbering, State};
use crate::automata::graph::Dominators;
use crate::automata::utf8::is_within_character;
use crate::runtime::grammar::UNFINISHED;

/// Further states, like those within characters, are left to a table.
const MAX_STATES: usize = 2000;
/// States that may be copied so that loops have one entrance.
const MAX_COPIES: usize = 100;
/// Each start that has keywords gets its own copy of the states, so only the first few are tried.
const MAX_KEYWORD_STARTS: usize = 8;
const MAX_NESTING: usize = 60;
const MAX_SMALL_STATES: usize = 16;

pub struct Code {
    /// The starts come first.
    pub roots: Vec<Place>,
    /// The root for each entry of `Tables::starts`.
    pub entries: Vec<usize>,
    pub keywords: Vec<keywords::Table>,
    /// As in `Tables::has_small_code`.
    pub is_small: bool,
}

/// What was matched if the run stops in a state.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Verdict {
    /// What the last state that accepted has noted.
    #[default]
    Unfinished,
    /// An action's number, `SKIP` or `BAIL`.
    Action(u16),
    /// What this table of keywords says.
    Word(usize),
}

/// One state's code.
pub struct Place {
    pub label: usize,
    /// A token begins here, and no jump leads here.
    pub is_start: bool,
    /// The bytes on which the state stays put.
    pub run: ByteSet,
    /// The stops of a quiet state, if they pass more than `run` does.
    pub stops: Option<ByteSet>,
    /// Each consumes its byte.
    pub arms: Vec<(ByteSet, Jump)>,
    /// For any other byte.
    pub verdict: Verdict,
    /// An arm leads to a state that accepts nothing, so the verdict must be noted.
    pub may_back_up: bool,
    pub is_loop: bool,
    /// The states that `Jump::Forward` leads to from within, each before those that it leads to.
    pub joins: Vec<Place>,
}

pub enum Jump {
    Into(Box<Place>),
    Forward(usize),
    Back(usize),
    Root(usize),
    /// The token is left to a table.
    Bail,
}

#[derive(Clone, Default)]
struct Node {
    is_start: bool,
    run: ByteSet,
    stops: Option<ByteSet>,
    /// `None` for a target that is left out.
    arms: Vec<(ByteSet, Option<usize>)>,
    verdict: Verdict,
}

/// Node 0 leads to the roots.
struct Arrangement {
    nodes: Vec<Node>,
    roots: Vec<usize>,
    tree: Dominators,
    /// For each node, the ways in that do not close a cycle, and whether any does.
    entrances: Vec<(usize, bool)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    state: State,
    /// A start is a node apart from its state, since nothing is accepted before the first byte.
    is_start: bool,
    /// The table of the start from which it was reached.
    keywords: Option<usize>,
}

struct Graph<'g> {
    dfa: &'g Dfa,
    members: Vec<ByteSet>,
    verdicts: &'g [u16],
    text: bool,
    keywords: Vec<keywords::Table>,
    keys: Numbering<Key>,
}

impl Graph<'_> {
    fn node(&mut self, number: usize) -> Node {
        let (Key { state, is_start, keywords }, dfa) = (self.keys.values[number], self.dfa);
        let table = keywords.map(|index| &self.keywords[index]);
        let name = table.filter(|table| table.name == state && !is_start);
        let verdict = match (self.verdicts[state as usize], name.and(keywords)) {
            (_, Some(index)) => Verdict::Word(index),
            (action, None) if action != UNFINISHED && !is_start => Verdict::Action(action),
            _ => Verdict::Unfinished,
        };
        let mut node = Node { is_start, verdict, ..Node::default() };
        let unknown = name.map_or(ByteSet::default(), |table| table.differences);
        node.arms.extend((unknown.count() > 0).then_some((unknown, None)));
        for (bytes, target) in dfa.edges(state, &self.members) {
            let bytes = bytes.intersection(unknown.complement());
            let target =
                table.filter(|it| it.merged.contains(&target)).map_or(target, |it| it.name);
            let is_rare =
                self.text && dfa.step(target, 0x80) != target && is_within_character(dfa, target);
            let key = Key { state: target, is_start: false, keywords };
            let has_room = !is_rare && self.keys.values.len() < MAX_STATES;
            let next = if has_room { Some(self.keys.number(key)) } else { self.keys.get(&key) };
            match next.map(|next| next as usize) {
                _ if bytes.count() == 0 => {}
                Some(next) if next == number => node.run = node.run.union(bytes),
                next => match node.arms.iter_mut().find(|arm| arm.1 == next) {
                    Some(arm) => arm.0 = arm.0.union(bytes),
                    None => node.arms.push((bytes, next)),
                },
            }
        }
        let stops = quiet::stops(dfa, &self.members, state, self.text)
            .filter(|_| !is_start && name.is_none());
        node.stops = stops
            .map(|stops| {
                stops.iter().fold(ByteSet::default(), |set, &it| set.union(ByteSet::range(it, it)))
            })
            .filter(|stops| stops.intersection(node.run).count() > 0 && node.run.count() < 256);
        node
    }
}

impl Code {
    /// `verdicts` has `UNFINISHED` for the states that accept nothing.
    pub fn new(dfa: &Dfa, starts: &[State], verdicts: &[u16], text: bool) -> Self {
        let dfa = &dfa.refine(|byte| byte >> 7);
        let distinct = Numbering::beginning_with(starts.iter().copied());
        let mut tables = Vec::new();
        let root = |(number, &state): (usize, &State)| {
            let table =
                (number < MAX_KEYWORD_STARTS).then(|| keywords::Table::new(dfa, state, verdicts));
            let count = tables.len();
            tables.extend(table.flatten());
            Key { state, is_start: true, keywords: (tables.len() > count).then_some(count) }
        };
        let top = Key { state: DEAD, is_start: false, keywords: None };
        let keys = Numbering::beginning_with(
            [top].into_iter().chain(distinct.values.iter().enumerate().map(root)),
        );
        let roots = (1..keys.values.len()).collect();
        let members = dfa.classes.members();
        let mut graph = Graph { dfa, members, verdicts, text, keywords: tables, keys };
        let mut nodes = vec![Node::default()];
        while nodes.len() < graph.keys.values.len() {
            nodes.push(graph.node(nodes.len()));
        }
        give_loops_one_entrance(&mut nodes);
        let is_small = nodes.len() <= MAX_SMALL_STATES && graph.keywords.is_empty();
        let arrangement = Arrangement::new(nodes, roots);
        Code {
            is_small,
            roots: arrangement.roots.iter().map(|&root| arrangement.place(root)).collect(),
            entries: starts
                .iter()
                .filter_map(|start| Some(distinct.get(start)? as usize))
                .collect(),
            keywords: graph.keywords,
        }
    }
}

impl Node {
    fn targets(&self) -> impl Iterator<Item = usize> {
        self.arms.iter().filter_map(|arm| arm.1)
    }
}

/// Marks what the `edges` lead to from `node`, and that node.
fn reach(edges: &[Vec<usize>], node: usize) -> Vec<bool> {
    let (mut is_reached, mut pending) = (vec![false; edges.len()], vec![node]);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut is_reached[node], true) {
            pending.extend(&edges[node]);
        }
    }
    is_reached
}

/// A string's loop can be entered at its body or at an escape. A copy of the escape's states, for
/// the way in alone, leaves a plain loop around the body.
fn give_loops_one_entrance(nodes: &mut Vec<Node>) {
    let forwards: Vec<Vec<usize>> = nodes.iter().map(|node| node.targets().collect()).collect();
    let mut backwards = vec![Vec::new(); nodes.len()];
    for (from, targets) in forwards.iter().enumerate() {
        for &to in targets {
            backwards[to].push(from);
        }
    }
    let (count, mut is_done) = (nodes.len(), vec![false; nodes.len()]);
    for header in 0..count {
        if is_done[header] || nodes[header].run.count() == 0 {
            continue;
        }
        let (after, before) = (reach(&forwards, header), reach(&backwards, header));
        let is_in_loop = |node: usize| node < count && after[node] && before[node];
        let others: Vec<usize> =
            (0..count).filter(|&node| node != header && is_in_loop(node)).collect();
        for &node in &others {
            is_done[node] = true;
        }
        let first_copy = nodes.len();
        if first_copy + others.len() > count + MAX_COPIES {
            continue;
        }
        // Copies that nothing leads to are never written.
        for &node in &others {
            nodes.push(nodes[node].clone());
        }
        for (_, node) in nodes.iter_mut().enumerate().filter(|(number, _)| !is_in_loop(*number)) {
            for target in node.arms.iter_mut().filter_map(|arm| arm.1.as_mut()) {
                *target = others.binary_search(target).map_or(*target, |index| first_copy + index);
            }
        }
    }
}

impl Arrangement {
    fn new(mut nodes: Vec<Node>, mut roots: Vec<usize>) -> Self {
        loop {
            let mut successors: Vec<Vec<usize>> =
                nodes.iter().map(|node| node.targets().collect()).collect();
            successors[0].clone_from(&roots);
            let tree = Dominators::of(nodes.len(), |node| successors[node].iter().copied());
            let mut entrances = vec![(0, false); nodes.len()];
            let mut misfits = Vec::new();
            for (from, to) in tree.order[1..]
                .iter()
                .flat_map(|&from| successors[from].iter().map(move |&to| (from, to)))
            {
                if tree.dominates(to, from) {
                    entrances[to].1 = true;
                } else {
                    entrances[to].0 += 1;
                    misfits.extend(
                        (tree.rank[to] < tree.rank[from] || tree.parent[to] == 0).then_some(to),
                    );
                }
            }
            let arrangement = Arrangement { nodes, roots, tree, entrances };
            misfits.extend(arrangement.too_deep());
            misfits.retain(|node| !arrangement.roots.contains(node));
            if misfits.is_empty() {
                return arrangement;
            }
            misfits.sort_unstable();
            misfits.dedup();
            (nodes, roots) = (arrangement.nodes, [arrangement.roots, misfits].concat());
        }
    }

    fn is_join(&self, node: usize) -> bool {
        self.entrances[node].0 > 1 && self.tree.parent[node] != 0
    }

    fn too_deep(&self) -> Vec<usize> {
        let mut joins = vec![0; self.nodes.len()];
        let mut misfits = Vec::new();
        for &node in self.tree.order[1..].iter().filter(|&&node| self.is_join(node)) {
            let count = &mut joins[self.tree.parent[node]];
            if *count < MAX_NESTING / 2 { *count += 1 } else { misfits.push(node) }
        }
        let mut depths = vec![0; self.nodes.len()];
        for &node in &self.tree.order[1..] {
            let parent = self.tree.parent[node];
            depths[node] = depths[parent] + joins[parent] + 1;
            if depths[node] > MAX_NESTING {
                misfits.push(node);
                depths[node] = 0;
            }
        }
        misfits
    }

    fn place(&self, node: usize) -> Place {
        let jump = |target: Option<usize>| match target {
            None => Jump::Bail,
            Some(target) if self.tree.dominates(target, node) => Jump::Back(target),
            Some(target) if self.is_join(target) => Jump::Forward(target),
            Some(target) => match self.roots.iter().position(|&root| root == target) {
                Some(root) => Jump::Root(root),
                None => Jump::Into(Box::new(self.place(target))),
            },
        };
        let Node { is_start, run, stops, ref arms, verdict } = self.nodes[node];
        let joins = self.tree.order[1..]
            .iter()
            .filter(|&&join| self.tree.parent[join] == node && self.is_join(join));
        Place {
            label: node,
            is_start,
            run,
            stops,
            arms: arms.iter().map(|&(bytes, target)| (bytes, jump(target))).collect(),
            verdict,
            may_back_up: verdict != Verdict::Unfinished
                && self.nodes[node]
                    .targets()
                    .any(|it| self.nodes[it].verdict == Verdict::Unfinished),
            is_loop: self.entrances[node].1,
            joins: joins.map(|&join| self.place(join)).collect(),
        }
    }
}
