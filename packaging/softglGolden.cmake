# Adds a test that runs a program on softgl and compares its frames with golden images. docs/golden.md has the details.
#
#   softgl_add_golden_test(NAME <name> COMMAND <target or program> [<argument>...]
#     [GOLDEN <folder>] [TOLERANCE <levels>] [DEPTH_TOLERANCE <levels>] [OUTLIERS <pixels or percent>]
#     [CAPTURE_WITH <reads|alpha|depth>...] [CAPTURE_NAME <pattern>] [OPTIONS <option of softgl-run>...]
#     [WORKING_DIRECTORY <folder>])
#
# `SOFTGL_UPDATE=1 ctest -L golden` accepts the new frames.
cmake_policy(PUSH)
cmake_policy(VERSION 3.13...3.25)

function(softgl_add_golden_test)
  set(flags TOLERANCE DEPTH_TOLERANCE OUTLIERS CAPTURE_NAME)
  cmake_parse_arguments(PARSE_ARGV 0 test "" "NAME;GOLDEN;WORKING_DIRECTORY;${flags}" "COMMAND;CAPTURE_WITH;OPTIONS")
  if(DEFINED test_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "softgl_add_golden_test does not know: ${test_UNPARSED_ARGUMENTS}")
  elseif(DEFINED test_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "softgl_add_golden_test needs a value after ${test_KEYWORDS_MISSING_VALUES}")
  elseif(NOT DEFINED test_NAME OR NOT DEFINED test_COMMAND)
    message(FATAL_ERROR "softgl_add_golden_test needs NAME and COMMAND")
  endif()

  if(NOT DEFINED test_GOLDEN)
    set(test_GOLDEN "golden/${test_NAME}")
  endif()
  get_filename_component(folder "${test_GOLDEN}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_SOURCE_DIR}")
  if(NOT DEFINED test_CAPTURE_NAME)
    _softgl_reserve_folder("${folder}" "${test_NAME}")
  endif()
  if(NOT DEFINED test_WORKING_DIRECTORY)
    set(test_WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  endif()

  set(options "")
  foreach(keyword IN LISTS flags ITEMS CAPTURE_WITH)
    if(DEFINED test_${keyword})
      string(TOLOWER "${keyword}" flag)
      string(REPLACE "_" "-" flag "${flag}")
      string(REPLACE ";" "," value "${test_${keyword}}")
      list(APPEND options "--${flag}=${value}")
    endif()
  endforeach()
  _softgl_command_words(command "${test_COMMAND}")

  add_test(NAME "${test_NAME}"
    COMMAND softgl::run --golden "${folder}" --report "${CMAKE_BINARY_DIR}/softgl-report"
      ${options} ${test_OPTIONS} -- ${command}
    WORKING_DIRECTORY "${test_WORKING_DIRECTORY}")
  set_tests_properties("${test_NAME}" PROPERTIES LABELS golden)
endfunction()

# Two tests with the default names in one folder would replace each other's goldens in an update.
function(_softgl_reserve_folder folder name)
  get_property(owner GLOBAL PROPERTY "softgl_golden_${folder}")
  if(NOT "${owner}" STREQUAL "")
    message(FATAL_ERROR "The tests ${owner} and ${name} would overwrite each other's goldens in ${folder}. "
      "Give each its own GOLDEN or CAPTURE_NAME.")
  endif()
  set_property(GLOBAL PROPERTY "softgl_golden_${folder}" "${name}")
endfunction()

# Spells a command so that it means after `--` what it would at the start of add_test's COMMAND.
function(_softgl_command_words result command)
  set(words "")
  foreach(word IN LISTS command)
    if(words STREQUAL "" AND word MATCHES "^[A-Za-z0-9_.:+-]+$")
      # The target may be defined later than its test.
      set(is_target "$<TARGET_EXISTS:${word}>")
      set(word "$<${is_target}:$<TARGET_FILE:${word}>>$<$<NOT:${is_target}>:${word}>")
    elseif(word STREQUAL "")
      # An empty word would drop out of the list.
      set(word "$<0:>")
    endif()
    string(REPLACE ";" "$<SEMICOLON>" word "${word}")
    list(APPEND words "${word}")
  endforeach()
  set(${result} "${words}" PARENT_SCOPE)
endfunction()

cmake_policy(POP)
