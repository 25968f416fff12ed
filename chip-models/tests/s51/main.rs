//! The 8051 core against `s51`, which shares no code with it.

mod reference;

use chip_models::mcs51::Standalone;
use fastrand::Rng;
use reference::{END, compile, in_s51, s51, set};

const CASES_AN_OPCODE: usize = 32;

/// ACC, B, SP, DPL, DPH, P1, P2 and PSW: the registers that start no timer and no interrupt.
const REGISTERS: [u8; 8] = [0xE0, 0xF0, 0x81, 0x82, 0x83, 0x90, 0xA0, 0xD0];

/// A byte that is RAM or one of those registers as a direct address, or else as a bit address.
fn operand(rng: &mut Rng, is_bit: bool) -> u8 {
    match (rng.bool(), is_bit) {
        (true, _) => rng.u8(..0x80),
        (false, false) => rng.choice(REGISTERS).unwrap(),
        (false, true) => rng.choice([0xE0, 0xF0, 0x90, 0xD0]).unwrap() + rng.u8(..8),
    }
}

/// Half of the values are at the edges, where carries and comparisons turn.
fn value(rng: &mut Rng) -> u8 {
    let any = rng.u8(..);
    let edge = rng.choice([0, 1, 0x0F, 0x10, 0x7F, 0x80, 0x99, 0x9A, 0xFF]);
    edge.filter(|_| rng.bool()).unwrap_or(any)
}

/// The script for one instruction from a random state, and the numbers that the core says it prints.
fn case(rng: &mut Rng, opcode: u8) -> (String, Vec<u64>) {
    let is_bit = matches!(opcode, 0x10 | 0x20 | 0x30 | 0xA0 | 0xB0)
        || opcode & 15 == 2 && (0x72..=0xD2).contains(&opcode);
    let last = if opcode == 0x85 {
        operand(rng, false)
    } else {
        value(rng)
    };
    let (pc, instruction) = (
        rng.usize(0x400..0xFE00),
        [opcode, operand(rng, is_bit), last],
    );
    let ram: [u8; 256] = std::array::from_fn(|_| value(rng));
    let mut registers = REGISTERS.map(|_| value(rng));
    if opcode == 0x93 {
        // s51 reads 0 where A + DPTR passes 0xFFFF. A chip has 16 address lines, and wraps.
        registers[4] = registers[4].min(0xFE);
    }
    let [a, _, _, dpl, dph, _, p2, psw] = registers;
    let dptr = u16::from_be_bytes([dph, dpl]);
    let pointer = ram[usize::from(psw & 0x18 | opcode & 1)];
    let external = usize::from(if opcode & 15 == 0 {
        dptr
    } else {
        u16::from_be_bytes([p2, pointer])
    });
    let table =
        usize::from(if opcode == 0x83 { pc as u16 + 1 } else { dptr }.wrapping_add(a.into()));

    let (mut code, in_external) = (vec![0; 0x1_0000], rng.u8(..));
    code[table] = rng.u8(..);
    code[pc..][..3].copy_from_slice(&instruction);
    let mut script = set("rom", table, &[code[table]]) + &set("rom", pc, &instruction);
    script += &(set("iram", 0, &ram) + &set("xram", external, &[in_external]));
    let mut cpu = Standalone::new(&code);
    (*cpu.internal_ram(), cpu.external_ram()[external]) = (ram, in_external);
    for (address, byte) in REGISTERS.into_iter().zip(registers) {
        cpu.set_direct(address, byte);
        script += &set("sfr", address.into(), &[cpu.direct(address)]);
    }
    cpu.set_pc(pc as u16);
    cpu.run(1);

    script += &format!("pc {pc}\nstep\nexpr PC\nexpr xram[{external}]\n");
    script.extend(REGISTERS.map(|address| format!("expr sfr[{address}]\n")));
    let mut printed = vec![
        12 * cpu.cycles(),
        cpu.pc().into(),
        cpu.external_ram()[external].into(),
    ];
    printed.extend(REGISTERS.map(|address| u64::from(cpu.direct(address))));
    printed.extend(cpu.internal_ram().map(u64::from));
    (script + "dump /i iram 0 255\n", printed)
}

#[test]
#[ignore = "needs s51"]
fn every_opcode_does_what_it_does_in_s51_in_as_many_cycles() {
    let mut rng = Rng::with_seed(51);
    let opcodes = (0..=u8::MAX).filter(|&opcode| opcode != 0xA5);
    let opcodes = Vec::from_iter(opcodes.flat_map(|opcode| [opcode; CASES_AN_OPCODE]));
    let (scripts, ours): (Vec<_>, Vec<_>) =
        opcodes.iter().map(|&opcode| case(&mut rng, opcode)).unzip();
    let theirs = s51(&scripts.concat());
    assert_eq!(theirs.len(), ours.concat().len());
    let mut differences = Vec::new();
    for (script, (ours, theirs)) in scripts
        .iter()
        .zip(ours.iter().zip(theirs.chunks(ours[0].len())))
    {
        // s51 lets a write to PSW change the parity bit. In a chip, that always follows ACC.
        let (mut theirs, [a, psw]) = (theirs.to_vec(), [3, 10]);
        theirs[psw] = theirs[psw] & !1 | u64::from(theirs[a].count_ones() & 1);
        if let Some(nth) = ours.iter().zip(&theirs).position(|(a, b)| a != b) {
            let instruction = script.lines().nth(1).unwrap();
            differences.push(format!(
                "{instruction}: number {nth} is {}, and {} in s51",
                ours[nth], theirs[nth]
            ));
        }
    }
    assert!(differences.is_empty(), "{differences:#?}");
}

#[test]
#[ignore = "needs sdcc and s51"]
fn whole_programs_leave_what_they_leave_in_s51() {
    for (name, interrupts) in [("arithmetic.c", 0), ("interrupts.c", 13)] {
        let program = compile(name, 2);
        let (their_cycles, their_ram) = in_s51(&program);
        let mut cpu = Standalone::new(&program);
        while cpu.pc() != END && cpu.cycles() < 2 * their_cycles {
            cpu.run(1);
        }
        assert_eq!(cpu.external_ram()[..1024], their_ram, "{name}");
        assert!(
            their_ram.iter().filter(|&&byte| byte != 0).count() > 20,
            "{name}"
        );
        assert!(
            cpu.cycles().abs_diff(their_cycles) <= 2 * interrupts,
            "{name}: {} and {their_cycles}",
            cpu.cycles()
        );
    }
}

#[test]
fn a_table_read_wraps_at_the_end_of_the_code() {
    // MOV DPTR,#0xFFFF; MOV A,#7; MOVC A,@A+DPTR; and the byte at address 6.
    let mut cpu = Standalone::new(&[0x90, 0xFF, 0xFF, 0x74, 7, 0x93, 0x5A]);
    cpu.run(5);
    assert_eq!((cpu.pc(), cpu.direct(0xE0)), (6, 0x5A));
}
