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
#include "system/clock.h"
#include "system/failure.h"
#include "system/heap.h"
#include "system/log.h"
#include "system/options.h"
#include "system/vectors.h"

// The tree is built and walked by recursion. A thorough one can be 450 planes deep.
enum { STACK_SIZE = 32 * 1024, THOROUGH_STACK_SIZE = 128 * 1024 };
enum { SUCCESS = 0, CRASHED = 2, NO_MEMORY = -39 };
// In milliseconds: how long a message stays when the scenes are shown in turn.
enum { TIME_TO_READ = 4000 };
// The pictures in a recorded turn.
enum { RECORDED = 80 };

static const uint16_t PENS_FOR_TEXT[PENS] = {0x222, 0xfff};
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
static uint32_t shown_at;
static bool is_wireframe, shows_help;

static _Noreturn void leave(const char *event, int status) {
    restore_video();
    close_keyboard();
    restore_vectors();
    log_event(event, NULL);
    exit_program(status);
}

// start.s comes here from a bus error and its like.
_Noreturn void leave_after_crash(void) {
    leave("crashed", CRASHED);
}

// Where nobody waits at a real machine's speed, time is better spent on the picture.
static bool is_thorough(void) {
    return options.hurries_drawing || options.records;
}

static void prepare_scene(void) {
    if (scene_name()[0] == 0) {
        fail("There is no EBS file in this folder. Put one here with sceneferry inject.");
    }
    load_scene(ebs_path(), ebo_path(), is_thorough(), &scene);
    if (screen.is_monochrome) {
        choose_greys(scene.model.colours);
    } else {
        choose_pens(scene.model.colours, scene.has_background ? &scene.background : NULL, pens);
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
    if (!screen.is_drawn_on && give_up_camera()) {
        draw_model();
    }
    show_picture();
    set_pens(pens);
}

static void next_picture(void) {
    if (!options.hurries_drawing) {
        redraw();
        return;
    }
    hurry(true);
    redraw();
    hurry(false);
    // Frames at true speed give a fast host a rest.
    uint32_t started_at = now;
    for (read_clock(); now - started_at < 2 * FRAME; read_clock()) {
        wait_for_frames(1);
    }
}

// The last picture stays on the monitor until the new one is ready.
static void read_scene(void) {
    if (options.hurries_loading) {
        hurry(true);
    }
    note_files();
    failure = attempt(prepare_scene);
    redraw();
    wait_until_shown();
    log_event(failure ? "failed" : "shown", failure ? failure : scene_name());
    signal_picture();
    if (options.hurries_loading) {
        hurry(false);
    }
    read_clock();
    shown_at = now;
    start_watching();
    set_turning(is_turning());
}

// Says so over the model, which stays there to be looked at.
static void show_loading(void) {
    if (failure || shows_help) {
        show_text("Loading");
    } else {
        draw_model();
        draw_caption("Loading");
        show_picture();
    }
    log_event("loading", scene_name());
}

static void open_scene(void) {
    reset_motion();
    set_turning(true);
    read_scene();
}

static void open_with_title(void) {
    show_text("Loading. H shows the keys, and Esc quits.");
    open_scene();
}

// Each picture is its pens, and then the screen's memory.
static _Noreturn void record_turn(void) {
    int32_t file = open_file("VIEW.REC", FOR_WRITING);
    for (int n = 0; n < RECORDED && file >= 0 && !failure; n++) {
        turn_to(n * 4 * QUARTER_TURN / RECORDED);
        draw_model();
        write_file(file, pens, sizeof pens);
        write_file(file, screen.pixels, product(screen.height, screen.row_size));
        log_event("shown", scene_name());
    }
    close_file(file);
    leave("quit", SUCCESS);
}

static void cycle(void) {
    if (options.cycles && choose_next_scene()) {
        show_loading();
        open_scene();
    }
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
            open_with_title();
        }
    }
    return was_pressed;
}

static void take_machine(const Basepage *basepage) {
    uint8_t *screens_end = place_screens(examine_video(), basepage->bss + basepage->bss_size);
    const uint8_t *stack_end =
        basepage->memory_end - (is_thorough() ? THOROUGH_STACK_SIZE : STACK_SIZE);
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
    read_options();
    take_machine(basepage);
    choose_first_scene(basepage);
    open_with_title();
    if (options.records) {
        record_turn();
    }
    for (;;) {
        read_clock();
        bool was_pressed = obey_keys();
        if (have_files_changed()) {
            show_loading();
            read_scene();
        }
        if (is_turning() && !failure) {
            bool has_turned = advance();
            next_picture();
            if (has_turned) {
                cycle();
            }
        } else if (was_pressed) {
            next_picture();
            wait_until_shown();
            log_event("stopped", NULL);
        } else if (is_turning() && now - shown_at >= TIME_TO_READ) {
            shown_at = now;
            cycle();
        } else {
            wait_for_frames(1);
        }
    }
}
