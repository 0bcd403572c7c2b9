// VIEW.PRG shows EB_MODEL scenes on an Atari ST, STE, TT or Falcon. docs/show.md is its manual.
//
//   system/   TOS and the hardware
//   maths/    the arithmetic that a 68000 lacks
//   scene/    from the EBS and EBO files to a model
//   picture/  from the model to the screen

#include "folder.h"
#include "motion.h"
#include "picture/draw.h"
#include "picture/palette.h"
#include "picture/screen.h"
#include "picture/text.h"
#include "system/failure.h"
#include "system/heap.h"
#include "system/log.h"
#include "system/vectors.h"

// The tree is walked by recursion, and can be some hundred planes deep.
enum { STACK_SIZE = 48 * 1024 };
enum { SUCCESS = 0, CRASHED = 2, NO_MEMORY = -39 };

static const uint16_t PENS_FOR_TEXT[PENS] = {0x111, 0x777};
static const char HELP[] = "Arrows    Turn the model\n"
                           "+ and -   Zoom\n"
                           "Space     Start or stop the turning\n"
                           "C         Go back to the scene's camera\n"
                           "W         Wireframe or faces\n"
                           "N         Next scene\n"
                           "H         This page\n"
                           "Esc or Q  Quit";

static Scene scene;
static uint16_t pens[PENS];
// Why there is no scene to draw, or NULL.
static const char *failure;
static bool is_wireframe, shows_help;

static _Noreturn void leave(const char *event, int status) {
    restore_video();
    restore_vectors();
    log_event(event, NULL);
    exit_program(status);
}

// start.s comes here from a bus error and its like.
_Noreturn void leave_after_crash(void) {
    leave("crashed", CRASHED);
}

static void prepare_scene(void) {
    if (scene_name()[0] == 0) {
        fail("There is no EBS file in this folder. Put one here with sceneferry inject.");
    }
    load_scene(ebs_path(), ebo_path(), &scene);
    if (screen.is_monochrome) {
        choose_greys(scene.model.colours);
    } else {
        choose_pens(scene.model.colours, scene.background, pens);
    }
    aim_at(&scene);
}

static void draw_model(void) {
    View view = current_view();
    start_picture();
    if (is_wireframe || !scene.model.tree) {
        draw_edges(&scene.model, &view);
    } else {
        draw_faces(&scene.model, &view);
    }
}

static void show_text(const char *text) {
    show_page(scene_name()[0] ? scene_name() : "VIEW.PRG", text);
    set_pens(PENS_FOR_TEXT);
}

static void redraw(void) {
    if (shows_help || failure) {
        show_text(shows_help ? HELP : failure);
        return;
    }
    draw_model();
    if (is_blank() && give_up_camera()) {
        draw_model();
    }
    show_picture();
    set_pens(pens);
}

// The last picture stays on the monitor until the new one is ready.
static void read_scene(void) {
    note_files();
    failure = attempt(prepare_scene);
    redraw();
    wait_until_shown();
    log_event(failure ? "failed" : "shown", failure ? failure : scene_name());
    signal_picture();
    start_watching();
    set_turning(is_turning());
}

static void open_scene(void) {
    show_text("Loading. H shows the keys, and Esc quits.");
    reset_motion();
    set_turning(true);
    read_scene();
}

// Returns whether a key was pressed.
static bool obey_keys(void) {
    bool was_pressed = false;
    for (Key key = next_key(); key != KEY_NONE; key = next_key()) {
        was_pressed = true;
        shows_help = key == KEY_HELP && !shows_help;
        steer(key);
        if (key == KEY_QUIT) {
            leave("quit", SUCCESS);
        } else if (key == KEY_WIREFRAME) {
            is_wireframe = !is_wireframe;
        } else if (key == KEY_NEXT) {
            choose_next_scene();
            open_scene();
        }
    }
    return was_pressed;
}

static void take_machine(const Basepage *basepage) {
    uint8_t *screens_end = place_screens(examine_video(), basepage->bss + basepage->bss_size);
    const uint8_t *stack_end = basepage->memory_end - STACK_SIZE;
    if (screens_end >= stack_end) {
        // The desktop has a message of its own for this.
        exit_program(NO_MEMORY);
    }
    set_heap(screens_end, stack_end);
    take_vectors();
    open_keyboard();
    start_picture();
    show_picture();
    take_video();
}

// start.s comes here in supervisor mode.
_Noreturn void run(const Basepage *basepage) {
    open_log();
    take_machine(basepage);
    choose_first_scene(basepage);
    open_scene();
    for (;;) {
        bool was_pressed = obey_keys();
        if (have_files_changed()) {
            read_scene();
        }
        if (is_turning() && !failure) {
            advance();
            redraw();
        } else if (was_pressed) {
            redraw();
            wait_until_shown();
            log_event("stopped", NULL);
        } else {
            wait_for_frames(1);
        }
    }
}
