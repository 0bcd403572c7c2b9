#include "scene/load.h"

#include "scene/ebo.h"
#include "scene/ebs.h"
#include "scene/file.h"
#include "scene/pigment.h"
#include "scene/points.h"
#include "scene/polygons.h"
#include "scene/sides.h"
#include "scene/tree.h"
#include "system/bytes.h"
#include "system/failure.h"
#include "system/heap.h"

// Objects can share a mesh, so a small file can ask for more than any machine would finish.
enum { MOST_FACES = 30000, MOST_COLOURS = 128 };
enum { VISIBLE = 1 << 9, FREE_SLOT = 0xffff };

static const char NOT_FINITE[] = "The scene is damaged: a number in it is infinite or NaN.";

// A record's point, where an object puts it.
typedef struct {
    bool is_used;
    float at[3];
    Point *point;
} Placed;

// An object that is shown. Its points are kept as floats until the size of the scene is known.
typedef struct Part {
    const Record *record;
    Colour *colour;
    Placed *points;
    struct Part *next;
} Part;

static bool is_shown(const uint8_t *object) {
    const uint8_t *scale = object + OBJECT_SCALE;
    bool has_size = (long_at(scale) | long_at(scale + 4) | long_at(scale + 8)) << 1 != 0;
    return has_size && word_at(object + OBJECT_NUMBER) != FREE_SLOT &&
           word_at(object + OBJECT_FLAGS) & VISIBLE;
}

// Past MOST_COLOURS, the nearest serves.
static Colour *find_colour(Model *model, Rgb rgb) {
    Colour *nearest = NULL;
    uint32_t least = UINT32_MAX;
    int count = 0;
    for (Colour *colour = model->colours; colour; colour = colour->next, count++) {
        uint32_t gap = magnitude(colour->rgb.red - rgb.red) +
                       magnitude(colour->rgb.green - rgb.green) +
                       magnitude(colour->rgb.blue - rgb.blue);
        if (gap < least) {
            least = gap;
            nearest = colour;
        }
    }
    if (least == 0 || count == MOST_COLOURS) {
        return nearest;
    }
    Colour *colour = reserve(sizeof *colour);
    colour->rgb = rgb;
    colour->area = 0;
    colour->next = model->colours;
    model->colours = colour;
    return colour;
}

static inline uint16_t slot_of(const uint8_t *face, int slot) {
    return word_at(face + 2 + 2 * slot);
}

// Checks the face, and notes which points it uses.
static void use_points(const uint8_t *face, const Record *record, Placed *points) {
    int count = word_at(face) + 1;
    if (count > 4) {
        fail("The EBO file is damaged: a face has more than four corners.");
    }
    for (int n = 0; n < count; n++) {
        uint16_t index = slot_of(face, n);
        if (index >= record->point_count) {
            fail("The EBO file is damaged: a face uses a point that is not there.");
        }
        points[index].is_used = true;
    }
}

// Only points that faces use are placed. A patch keeps other things among its points.
static Placed *place_points(const uint8_t *object, const Record *record, Bounds *bounds) {
    Placement placement;
    if (!read_placement(object, &placement)) {
        fail(NOT_FINITE);
    }
    Placed *points = reserve(record->point_count * sizeof(Placed));
    for (int32_t n = 0; n < record->point_count; n++) {
        points[n].is_used = false;
    }
    for (int32_t face = 0; face < record->face_count; face++) {
        use_points(record->faces + face * FACE_SIZE, record, points);
    }
    for (int32_t n = 0; n < record->point_count; n++) {
        if (!points[n].is_used) {
            continue;
        }
        float own[3];
        if (!floats_at(record->points + n * POINT_SIZE, own, 3)) {
            fail(NOT_FINITE);
        }
        place(&placement, own, points[n].at);
        widen(bounds, points[n].at);
    }
    return points;
}

static void check_size(const Ebs *ebs, const Ebo *ebo) {
    int32_t faces = 0;
    for (int32_t n = 0; n < ebs->object_count; n++) {
        const uint8_t *object = ebs->objects + n * OBJECT_SIZE;
        if (is_shown(object)) {
            faces += record_for(ebo, word_at(object + OBJECT_NUMBER))->face_count;
        }
        if (faces > MOST_FACES) {
            fail("The scene is too large: it has over 30000 faces. Try --faces 500.");
        }
    }
}

static Part *place_objects(const Ebs *ebs, const Ebo *ebo, Model *model, Bounds *bounds) {
    Part *parts = NULL;
    for (int32_t n = ebs->object_count - 1; n >= 0; n--) {
        const uint8_t *object = ebs->objects + n * OBJECT_SIZE;
        if (!is_shown(object)) {
            continue;
        }
        Part *part = reserve(sizeof *part);
        part->record = record_for(ebo, word_at(object + OBJECT_NUMBER));
        part->colour = find_colour(model, colour_of_object(ebs, object));
        part->points = place_points(object, part->record, bounds);
        part->next = parts;
        parts = part;
    }
    return parts;
}

static void add_part(const Part *part, const Fit *fit, bool obeys_marks) {
    for (int32_t n = 0; n < part->record->point_count; n++) {
        Placed *placed = &part->points[n];
        if (placed->is_used) {
            placed->point = point_at(in_model(fit, placed->at));
        }
    }
    const uint8_t *face = part->record->faces;
    for (int32_t left = part->record->face_count; left > 0; left--, face += FACE_SIZE) {
        Point *corners[4];
        int count = word_at(face) + 1;
        for (int n = 0; n < count; n++) {
            corners[n] = part->points[slot_of(face, n)].point;
        }
        for (int n = 0; n < count; n++) {
            add_edge(corners[n == 0 ? count - 1 : n - 1], corners[n]);
        }
        if (count >= 3) {
            int mark = obeys_marks && count == 3 ? slot_of(face, 3) : 0;
            add_polygon(corners, count, part->colour, mark & ALL_HIDDEN);
        }
    }
}

static bool is_seen_from_outside(const Scene *scene) {
    LongVector eye = fitted(&scene->fit, scene->camera.position);
    return !scene->has_camera || !is_inside(&scene->model, &eye);
}

void load_scene(const char *ebs_path, const char *ebo_path, bool is_thorough, Scene *scene) {
    empty_heap();
    start_points();
    start_polygons();
    Ebs ebs = {.objects = NULL};
    Ebo ebo;
    read_ebs(ebs_path, &ebs);
    read_ebo(ebo_path, &ebo);
    check_size(&ebs, &ebo);

    *scene = (Scene){
        .has_camera = ebs.has_trailer,
        .camera = ebs.trailer.camera,
    };

    Model *model = &scene->model;
    Bounds bounds = {.has_points = false};
    const Part *parts = place_objects(&ebs, &ebo, model, &bounds);
    if (!fit_bounds(&bounds, &scene->fit)) {
        fail("The scene has nothing visible to draw.");
    }
    model->extent = in_model(&scene->fit, bounds.high);
    // Marks cost a few pixels in cracks.
    bool obeys_marks = !is_thorough && is_seen_from_outside(scene) && has_marks(&ebs, &ebo);
    for (const Part *part = parts; part; part = part->next) {
        add_part(part, &scene->fit, obeys_marks);
    }
    scene->has_background = read_background(&ebs, &scene->background);

    Face *faces = finish_polygons();
    // The points that the tree adds lie on edges, so nothing but its faces needs to know of them.
    model->points = all_points();
    hide_insides(model->points, faces);
    int face_count = drop_hidden_faces(&faces);
    model->tree = build_tree(faces, face_count, is_thorough);
}
