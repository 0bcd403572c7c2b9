#include "folder.h"

#include "system/bytes.h"
#include "system/clock.h"
#include "system/options.h"

enum { NAME_SIZE = 14, PATH_SIZE = 128 + NAME_SIZE };
// In milliseconds. A file's time counts in steps of two seconds, which have passed after SETTLING.
enum { LOOK_INTERVAL = 250, SETTLING = 3200 };

typedef struct {
    char name[NAME_SIZE];
    uint32_t time;
} Choice;

// With its final backslash, or empty for the current folder.
static char folder[PATH_SIZE];
static char name[NAME_SIZE];
static char ebs[PATH_SIZE], ebo[PATH_SIZE];

static struct {
    // Digests of the files' times and sizes: when they were read, and at the last look.
    uint32_t read_stamp, last_stamp;
    // A digest of their bytes when they were read.
    uint32_t content;
    uint32_t started_at, looked_at;
    bool is_settled;
} watch;

// Whatever extension `file` has, the scene is its EBS file with its EBO file.
static void choose(const char *file) {
    int length = 0;
    for (; file[length] && file[length] != '.' && length < 8; length++) {
        name[length] = file[length];
    }
    stpcpy(name + length, length > 0 ? ".EBS" : "");
    stpcpy(stpcpy(ebs, folder), name);
    char *end = stpcpy(ebo, ebs);
    if (length > 0) {
        end[-1] = 'O';
    }
}

static void list_scenes(void (*visit)(const Listing *, void *), void *context) {
    char pattern[PATH_SIZE];
    stpcpy(stpcpy(pattern, folder), "*.EBS");
    list_files(pattern, visit, context);
}

static uint32_t time_of(const Listing *file) {
    return (uint32_t)file->date << 16 | file->time;
}

static void keep_newest(const Listing *file, void *context) {
    Choice *choice = context;
    if (time_of(file) >= choice->time) {
        choice->time = time_of(file);
        stpcpy(choice->name, file->name);
    }
}

static void choose_newest(void) {
    Choice newest = {"", 0};
    list_scenes(keep_newest, &newest);
    choose(newest.name);
}

void choose_first_scene(const Basepage *basepage) {
    int length = 0;
    char *file = folder;
    for (int n = 0; n < basepage->command_length && n < COUNT(basepage->command); n++) {
        char letter = basepage->command[n];
        if (letter == 0 || letter == '\r' || (letter == ' ' && length > 0)) {
            break;
        }
        // Some desktops put the path in quotes.
        if (letter == ' ' || letter == '\'' || letter == '"') {
            continue;
        }
        folder[length++] = letter >= 'a' && letter <= 'z' ? letter - ('a' - 'A') : letter;
        if (letter == '\\' || letter == ':') {
            file = folder + length;
        }
    }
    char wanted[PATH_SIZE];
    stpcpy(wanted, file);
    *file = 0;
    if (wanted[0]) {
        choose(wanted);
    } else if (options.cycles) {
        choose_next_scene();
    } else {
        choose_newest();
    }
}

// Whether `a` comes before `b`, in an order that starts after the open scene and wraps round.
static bool comes_sooner(const char *a, const char *b) {
    bool a_follows = strcmp(a, name) > 0;
    bool b_follows = strcmp(b, name) > 0;
    return a_follows == b_follows ? strcmp(a, b) < 0 : a_follows;
}

static void keep_next(const Listing *file, void *context) {
    Choice *choice = context;
    if (choice->name[0] == 0 || comes_sooner(file->name, choice->name)) {
        stpcpy(choice->name, file->name);
    }
}

bool choose_next_scene(void) {
    Choice next = {"", 0};
    list_scenes(keep_next, &next);
    bool is_other = strcmp(next.name, name) != 0;
    choose(next.name);
    return is_other;
}

const char *scene_name(void) {
    return name;
}

const char *ebs_path(void) {
    return ebs;
}

const char *ebo_path(void) {
    return ebo;
}

static inline uint32_t digest(uint32_t so_far, uint32_t more) {
    return so_far * 33 + more;
}

static void add_stamp(const Listing *file, void *context) {
    uint32_t *stamp = context;
    *stamp = digest(digest(*stamp, time_of(file)), file->size);
}

static uint32_t stamp_of_files(void) {
    uint32_t stamp = 0;
    list_files(ebs, add_stamp, &stamp);
    list_files(ebo, add_stamp, &stamp);
    return stamp;
}

static uint32_t add_content(uint32_t content, const char *path) {
    int32_t handle = open_file(path, FOR_READING);
    if (handle < 0) {
        return content;
    }
    uint32_t longs[512];
    int32_t count;
    while ((count = read_file(handle, longs, sizeof longs)) > 0) {
        while (count % 4 != 0) {
            ((uint8_t *)longs)[count++] = 0;
        }
        for (int n = 0; n < count / 4; n++) {
            content = digest(content, longs[n]);
        }
    }
    close_file(handle);
    return content;
}

static uint32_t content_of_files(void) {
    return add_content(add_content(0, ebs), ebo);
}

// Nobody else writes to a floppy, and looking would keep its motor running.
static bool is_on_floppy(void) {
    int drive = folder[0] && folder[1] == ':' ? folder[0] - 'A' : current_drive();
    return drive < 2;
}

void note_files(void) {
    if (name[0] && !is_on_floppy()) {
        watch.read_stamp = watch.last_stamp = stamp_of_files();
        watch.content = content_of_files();
    }
}

void start_watching(void) {
    watch.started_at = watch.looked_at = now;
    watch.is_settled = false;
}

bool have_files_changed(void) {
    if (now - watch.looked_at < LOOK_INTERVAL) {
        return false;
    }
    watch.looked_at = now;
    if (is_on_floppy()) {
        return false;
    }
    if (name[0] == 0) {
        choose_newest();
        return name[0] != 0;
    }
    // The two files are written one after the other, so a change must hold still for one look.
    uint32_t stamp = stamp_of_files();
    bool holds_still = stamp == watch.last_stamp;
    watch.last_stamp = stamp;
    if (stamp != watch.read_stamp) {
        return holds_still;
    }
    // A second save within the same two seconds can leave time and size as they were.
    if (!watch.is_settled && now - watch.started_at >= SETTLING) {
        watch.is_settled = true;
        return content_of_files() != watch.content;
    }
    return false;
}
