//! Assembly programs, as raw text and as valid ones with a few words changed. Those that load are also run.

use softgl::capi::{glEnable, glFinish, glGetError, glGetIntegerv, glProgramStringARB, glRecti};
use softgl::gl::{
    FRAGMENT_PROGRAM_ARB, INVALID_OPERATION, NO_ERROR, PROGRAM_ERROR_POSITION_ARB, PROGRAM_FORMAT_ASCII_ARB,
    VERTEX_PROGRAM_ARB,
};

use super::fixture::{Fixture, Input};
use super::source::changed_program;

/// A space stands wherever a word may be changed.
const VERTEX: &str = "!!ARBvp1.0 OPTION ARB_position_invariant ; ADDRESS a ; TEMP t , u ; ALIAS v = u ; \
    PARAM p [ ] = { program . env [ 0 .. 2 ] , { 1 , -2e3 } , state . matrix . texture [ 1 ] . invtrans } ; \
    ATTRIB n = vertex . attrib [ 6 ] ; OUTPUT o = result . color . back ; ARL a . x , - n . w ; \
    LIT t . yz , p [ a . x - 64 ] ; LOG v , t . y ; SWZ o , v , - x , 0 , 1 , w ; \
    MAD result . texcoord [ 1 ] , t . wzyx , p [ 7 ] , state . lightprod [ 7 ] . front . diffuse ; END";

const FRAGMENT: &str = "!!ARBfp1.0 OPTION ARB_fog_exp2 ; OPTION ARB_draw_buffers ; OPTION ARB_fragment_program_shadow ; \
    TEMP t ; PARAM c [ 2 ] = { program . local [ 23 ] , state . depth . range } ; \
    TXP t , fragment . texcoord [ 1 ] , texture [ 1 ] , SHADOW2D ; TXB_SAT t . ga , t , texture , CUBE ; KIL t . abgr ; \
    POW result . depth , t . r , 0.0 . x ; CMP result . color [ 0 ] , fragment . position , c [ 1 ] , - t ; END";

pub fn run(data: &[u8]) {
    let mut input = Input(data);
    let fixture = Fixture::new(&mut input);
    let (target, program) = input.pick(&[(VERTEX_PROGRAM_ARB, VERTEX), (FRAGMENT_PROGRAM_ARB, FRAGMENT)]);
    let text = match input.below(5) {
        4 => [&program.as_bytes()[.."!!ARBvp1.0".len()], input.0].concat(),
        changes => changed_program(program, input.0, changes),
    };
    let mut position = 0;
    // SAFETY: the text has its length, and the position is one integer.
    unsafe {
        glProgramStringARB(target, PROGRAM_FORMAT_ASCII_ARB, text.len() as i32, text.as_ptr().cast());
        glGetIntegerv(PROGRAM_ERROR_POSITION_ARB, &mut position);
        assert_eq!(glGetError(), if position == -1 { NO_ERROR } else { INVALID_OPERATION });
        glEnable(target);
        glRecti(-1, -1, 1, 1);
        glFinish();
    }
    assert!(position <= text.len() as i32 && (position == -1 || text != program.as_bytes()));
    fixture.check("an assembly program");
}
