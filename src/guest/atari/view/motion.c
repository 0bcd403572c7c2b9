#include "motion.h"

#include "system/clock.h"
#include "system/log.h"

// In milliseconds. A picture that takes longer than LONGEST_STEP slows the turn down.
enum { WHOLE_TURN = 8000, GLIDE = 1000, LONGEST_STEP = 500 };
enum { KEY_STEP = DEGREES(5) };
// The zoom is in 256ths.
enum { NO_ZOOM = 256, LEAST_ZOOM = NO_ZOOM / 4, MOST_ZOOM = NO_ZOOM * 8 };
// For a scene without a camera: from the front, a little to the right and above.
enum { USUAL_YAW = DEGREES(-35), USUAL_PITCH = DEGREES(25) };

static const Model *model;
static View camera, framing;
// The tilt that `framing` allows for.
static Angle framed_tilt;
// How far the view has come from the one to the other.
static Fixed glide;
static Angle turn, tilt;
static int32_t zoom;

static bool turns, is_steered;
static uint32_t advanced_at;
// Since the turning began, or the last whole turn.
static struct {
    uint32_t pictures, time;
    int32_t angle;
} lap;

void aim_at(const Scene *scene) {
    model = &scene->model;
    framed_tilt = 0;
    if (camera_view(scene, &camera)) {
        framing = framing_view(&scene->model, camera.yaw, camera.pitch);
    } else {
        camera = framing = framing_view(&scene->model, USUAL_YAW, USUAL_PITCH);
    }
}

void reset_motion(void) {
    glide = 0;
    turn = tilt = 0;
    is_steered = false;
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
    is_steered &= !is_on;
    advanced_at = now;
    lap.pictures = lap.time = lap.angle = 0;
}

bool is_turning(void) {
    return turns;
}

bool advance(void) {
    enum { FULL_CIRCLE = 4 * QUARTER_TURN };
    uint32_t elapsed = now - advanced_at;
    advanced_at = now;
    int16_t step = elapsed < LONGEST_STEP ? elapsed : LONGEST_STEP;
    Angle angle = quotient(step * FULL_CIRCLE, WHOLE_TURN);
    turn += angle;
    glide = smaller(glide + quotient(step * ONE, GLIDE), ONE);

    lap.time += elapsed;
    lap.angle += angle;
    bool is_whole = lap.angle >= FULL_CIRCLE;
    if (is_whole) {
        log_turn(lap.pictures, lap.time / FRAME);
        set_turning(true);
    }
    lap.pictures++;
    return is_whole;
}

void turn_to(Angle angle) {
    glide = ONE;
    turn = angle;
}

void steer(Key key) {
    set_turning(key == KEY_TURN && !turns);
    is_steered |= key >= KEY_LEFT && key <= KEY_DOWN;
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
    if (turns && tilt != framed_tilt) {
        framing = framing_view(model, camera.yaw, camera.pitch + tilt);
        framing.pitch = camera.pitch;
        framed_tilt = tilt;
    }
    View view = view_between(&camera, &framing, glide);
    // The model's near side goes to the right when the eye goes round to the left.
    view.yaw += turn;
    view.pitch += tilt;
    if (is_steered && (turn != 0 || tilt != 0)) {
        take_in(model, &view);
    }
    view.focal_length = view.focal_length * zoom / NO_ZOOM;
    return view;
}
