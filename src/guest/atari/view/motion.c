#include "motion.h"

#include "system/log.h"
#include "system/vectors.h"

// In frames. A picture that takes longer than LONGEST_STEP slows the turn down.
enum { WHOLE_TURN = 400, GLIDE = 50, LONGEST_STEP = 25 };
enum { KEY_STEP = DEGREES(5) };
// The zoom is in 256ths.
enum { NO_ZOOM = 256, LEAST_ZOOM = NO_ZOOM / 4, MOST_ZOOM = NO_ZOOM * 8 };
// For a scene without a camera: from the front, a little to the right and above.
enum { USUAL_YAW = DEGREES(-35), USUAL_PITCH = DEGREES(25) };

static View camera, framing;
// How far the view has come from the one to the other.
static Fixed glide;
static Angle turn, tilt;
static int32_t zoom;

static bool turns;
static uint32_t advanced_at;
// Since the turning began, or the last whole turn.
static struct { uint32_t pictures, frames; } lap;

void aim_at(const Scene *scene) {
    if (camera_view(scene, &camera)) {
        framing = framing_view(&scene->model, camera.yaw, camera.pitch);
    } else {
        camera = framing = framing_view(&scene->model, USUAL_YAW, USUAL_PITCH);
    }
}

void reset_motion(void) {
    glide = 0;
    turn = tilt = 0;
    zoom = NO_ZOOM;
}

bool give_up_camera(void) {
    if (glide == ONE) {
        return false;
    }
    camera = framing;
    glide = ONE;
    return true;
}

void set_turning(bool is_on) {
    turns = is_on;
    advanced_at = frames;
    lap.pictures = lap.frames = 0;
}

bool is_turning(void) {
    return turns;
}

void advance(void) {
    uint32_t elapsed = frames - advanced_at;
    advanced_at += elapsed;
    int16_t step = smaller(elapsed, LONGEST_STEP);
    turn += step * (65536 / WHOLE_TURN);
    glide = smaller(glide + step * (ONE / GLIDE), ONE);

    lap.frames += elapsed;
    if (lap.frames >= WHOLE_TURN) {
        log_turn(lap.pictures, lap.frames);
        lap.pictures = lap.frames = 0;
    }
    lap.pictures++;
}

void steer(Key key) {
    set_turning(key == KEY_TURN && !turns);
    switch (key) {
    case KEY_LEFT:
        turn -= KEY_STEP;
        break;
    case KEY_RIGHT:
        turn += KEY_STEP;
        break;
    case KEY_UP:
        tilt -= KEY_STEP;
        break;
    case KEY_DOWN:
        tilt += KEY_STEP;
        break;
    case KEY_CLOSER:
        zoom = smaller(zoom + zoom / 8, MOST_ZOOM);
        break;
    case KEY_FARTHER:
        zoom = larger(zoom - zoom / 9, LEAST_ZOOM);
        break;
    case KEY_CAMERA:
        reset_motion();
        break;
    default:
        break;
    }
}

View current_view(void) {
    View view = view_between(&camera, &framing, glide);
    // The model's near side goes to the right when the eye goes round to the left.
    view.yaw += turn;
    view.pitch += tilt;
    view.focal_length = view.focal_length * zoom / NO_ZOOM;
    return view;
}
