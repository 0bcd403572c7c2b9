// The scenes of a folder: which one is open, and whether its files have changed.
#pragma once

#include "system/tos.h"

// Takes the scene that the command line names, or else the newest in the current folder, or
// the first by name if they are to be shown in turn.
void choose_first_scene(const Basepage *basepage);
// Takes the next in the order of their names, and after the last the first. False if that is
// the one that was open.
bool choose_next_scene(void);

// The name of the EBS file, which is empty if the folder has none.
const char *scene_name(void);
const char *ebs_path(void);
const char *ebo_path(void);

// To be called before the files are read, and after.
void note_files(void);
void start_watching(void);
// Looks at the files now and then. If there was no scene, one that has appeared is taken.
bool have_files_changed(void);
