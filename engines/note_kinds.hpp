#pragma once

#include "support/note.hpp"

// The catalogue of notes: the one place that has their words. The names of the kinds and of their
// values stand in the JSON, so they must stay. The words may change.
namespace rngaudit::notes {

// Containers.
inline constexpr NoteKind kDecompressed{"decompressed",
                                        "The input is {container}, and is decompressed first."};
inline constexpr NoteKind kLeftPacked{
    "left-packed",
    "The input is {container}, and --format raw tests its own bytes. To test what it holds, leave "
    "that out, or give --format raw32."};
inline constexpr NoteKind kLeftUndecoded{
    "left-undecoded",
    "The input looks like text or {container}, but '{source}' takes its bytes as they are; '-' "
    "decodes them."};
inline constexpr NoteKind kMember{"member", "Its member '{name}' is tested."};
inline constexpr NoteKind kSheet{
    "sheet", "Sheet '{name}' of the workbook is read; its rows count as lines."};

// Binary formats.
inline constexpr NoteKind kAssumedWordSize{
    "assumed-word-size",
    "The bytes are taken as {big_endian?big|little}-endian words of 32 bits; if the generator's "
    "words are another size, give it with --bits (8, 16, 64) or --range."};
inline constexpr NoteKind kInferredWordSize{
    "inferred-word-size",
    "Each value is taken to fill a {big_endian?big|little}-endian word of {bits} bits; --format "
    "raw8, raw16, raw32 or raw64 states the size, and --endian the order."};
inline constexpr NoteKind kPartOfWordLeftOut{
    "part-of-word-left-out",
    "The last {bytes:size} of the input is less than a word, and is not tested."};
inline constexpr NoteKind kBigEndianReals{"big-endian-reals", "The reals are read as big-endian."};
inline constexpr NoteKind kArrayOrder{
    "array-order", "The array is read {by_columns?column by column|row by row}, as it is stored."};
inline constexpr NoteKind kSeveralArrays{
    "several-arrays", "The arrays of the file are read one after the other; --member N picks one."};
inline constexpr NoteKind kRecording{
    "recording",
    "The input is a recording with samples of {bits} bits{channel?; channel {channel} is tested}. "
    "Noise that is not uniform needs --dist."};
inline constexpr NoteKind kLongDoublesRounded{"long-doubles-rounded",
                                              "The long doubles are rounded to doubles."};
inline constexpr NoteKind kHalfFloatsSpread{
    "half-floats-spread",
    "Each float16 is moved, by a fixed pseudorandom draw, to one of the reals that round to it. "
    "Only its first 11 bits say anything of the source."};
inline constexpr NoteKind kBitString{
    "bit-string",
    "As in TestU01, the file is one string of bits, highest first, and each test starts at its "
    "first bit."};

// Text.
inline constexpr NoteKind kHeading{"heading", "Line {line}, \"{text}\", is skipped as a heading."};
inline constexpr NoteKind kHeadings{
    "headings", "Lines {first} to {last}, which end with \"{text}\", are skipped as headings."};
inline constexpr NoteKind kTotal{"total", "Line {line} is skipped as the total."};
inline constexpr NoteKind kLineCounter{
    "line-counter", "The first number of each line is a counter, and is skipped."};
inline constexpr NoteKind kColumn{"column", "Column {column}{name? ('{name}')} is tested."};
inline constexpr NoteKind kColumns{
    "columns",
    "{count} columns are tested, from {first}{first_name? ('{first_name}')} to {last}{last_name? "
    "('{last_name}')}."};
inline constexpr NoteKind kJsonKey{"json-key", "The numbers under the key '{key}' are tested."};
inline constexpr NoteKind kLog{
    "log",
    "The input is a log. Its values stand where \"{value}\" does in line {line}{several_fields?, "
    "and in the other fields}; lines without one are skipped{skipped?, as {skipped} of the first "
    "{lines} are}."};
inline constexpr NoteKind kDump{"dump",
                                "The input is a dump, and its {of_words?words|bytes} are tested."};
inline constexpr NoteKind kLeadingZero{
    "leading-zero",
    "The 0 that comes first is read as a value. If it is a header, as from pandas, give --column "
    "0."};
inline constexpr NoteKind kInferredBase{
    "inferred-base",
    "The numbers are read in base {base}, since no greater digit occurs; --format dec reads them "
    "as decimal."};
inline constexpr NoteKind kDecimalComma{"decimal-comma", "Commas are read as decimal marks."};
inline constexpr NoteKind kThousands{
    "thousands", "Each line is read as one number, with its thousands set apart."};
inline constexpr NoteKind kDigitsAfterPoint{"digits-after-point",
                                            "The digits after the decimal point are tested."};
inline constexpr NoteKind kDigitsOfDie{
    "digits-of-die",
    "The digits are taken for throws of a die, since only 1 to 6 occur. If others should, state "
    "it with --range 0..9."};
inline constexpr NoteKind kBase62{
    "base62",
    "The text is decoded as base64, but two of its 64 symbols never occur. If it is drawn from 62 "
    "letters and digits, print their numbers instead."};
inline constexpr NoteKind kMayBeTokens{
    "may-be-tokens",
    "The input may hold keys or tokens, so its values are kept out of the reports. To have them "
    "shown, give --as {kind}."};

// Ranges, resolutions and laws.
inline constexpr NoteKind kInferredRange{
    "inferred-range",
    "The range, {range}, is inferred from {from_earlier_reading?an earlier "
    "reading|{only_value?the only value|{all?all|the first} {count:,} "
    "values}}{leaves_out_strays?; later ones just outside it are counted and left out}. If the "
    "generator should cover a wider one, that flaw cannot be seen: state it with --range or "
    "--bits."};
inline constexpr NoteKind kStrays{
    "strays",
    "Values outside the inferred range, which are left out: {count:,}. The first is \"{first}\" "
    "({place})."};
inline constexpr NoteKind kSteps{"steps", "The numbers are {numbers}, and are tested as 0..{max}."};
inline constexpr NoteKind kRealGrid{
    "real-grid",
    "The values are {scaled?scaled from [{low}, {high}] to|tested as} {domain}{inferred?, a "
    "resolution inferred from them. If the generator should give a finer one, that flaw cannot be "
    "seen: state it with --bits}.{open? Neither end of the interval occurs, so neither is "
    "expected.}{uneven_digits? The printed digits do not fall evenly into finer steps.}{divisor? "
    "They look like integers divided by {divisor}, printed with too few digits to tell them all "
    "apart.}"};
inline constexpr NoteKind kVariates{
    "variates",
    "The numbers are tested as variates of {law}{rounding?, {rounding}}. The dist- checks see "
    "them as they are; the others see the first {rank_bits} bits of each one's rank in that "
    "distribution."};
inline constexpr NoteKind kInferredStart{
    "inferred-start",
    "The count is taken to start at {start}, as the first values suggest. A sampler that is off "
    "by one cannot be seen: state start=0 or start=1 in --dist."};

// Symbols, shuffles, draws and tokens.
inline constexpr NoteKind kInferredSymbols{
    "inferred-symbols",
    "The symbols are those that occur. If there should be more, that flaw cannot be seen: state "
    "their number with --range 1..N."};
inline constexpr NoteKind kSymbolsRepeat{
    "symbols-repeat",
    "Symbols are expected to repeat. If each row should be new, give --as tokens."};
inline constexpr NoteKind kInferredItems{
    "inferred-items",
    "The items are inferred from the draws. If others should come too, that flaw cannot be seen: "
    "state them with --range."};
inline constexpr NoteKind kSortedDraws{"sorted-draws", "The order within a draw is not tested."};
inline constexpr NoteKind kBonusLeftOut{
    "bonus-left-out",
    "Only the first {count} numbers of each cell are sorted. They are tested, and the rest is "
    "taken for a bonus."};
inline constexpr NoteKind kFixedCharacters{"fixed-characters", "Fixed, and left out: {positions}."};
inline constexpr NoteKind kNarrowAlphabet{
    "narrow-alphabet",
    "Only {letters} can stand at {positions}{fixed_bits?: {fixed_bits:#bit} fixed, and left out}."};
inline constexpr NoteKind kUuidTime{
    "uuid-time", "The first 48 bits of these UUIDs are a time, and are left out."};
inline constexpr NoteKind kTokenNumber{
    "token-number",
    "Each token is read as one number of {bits} bits in base {base}{reversed?, with its lowest "
    "digit first}. The tests see it in hexadecimal, and findings count the characters of that."};
inline constexpr NoteKind kTokenTime{"token-time",
                                     "Its first {bits} bits are a time, and are left out."};
inline constexpr NoteKind kUuidFixedBits{"uuid-fixed-bits",
                                         "The 6 fixed bits of a UUID are left out."};
inline constexpr NoteKind kInferredTokenBits{
    "inferred-token-bits",
    "The number of bits is inferred. If there should be more, that flaw cannot be seen."};
inline constexpr NoteKind kRowsAsRanks{
    "rows-as-ranks", "The tests of values see each {row} as its number among all that can occur."};
inline constexpr NoteKind kRowsAsWords{
    "rows-as-words", "The tests of values see the {row}s recoded as words of fair bits."};
inline constexpr NoteKind kItemsAsNumbers{"items-as-numbers",
                                          "The tests of values see {numbering}."};

// Seeds and streams.
inline constexpr NoteKind kAcrossSeeds{
    "across-seeds",
    "Across seeds: the first {outputs} outputs of each seed are tested, {side_by_side} seeds side "
    "by side. They are consecutive seeds from {first_seed}, and scattered seeds that differ in "
    "one bit."};
inline constexpr NoteKind kSeedRange{"seed-range", "Seeds from {least} to {most} are tried."};
inline constexpr NoteKind kNarrowSeed{
    "narrow-seed",
    "The seed has only {bits} bits: it runs from {least} to {most}. That is no defect, but it "
    "limits the number of distinct runs."};
inline constexpr NoteKind kInterleaved{
    "interleaved",
    "{streams} streams, {origin}, are interleaved: value n comes from stream n mod {streams}."};

// Runs.
inline constexpr NoteKind kPeriodUsed{
    "period-used",
    "The run used {percent:.0f}% of the generator's period of 2^{log2_period:.1f}. A simulation "
    "should stay under 1%."};
inline constexpr NoteKind kUnrepeatable{
    "unrepeatable", "The generator is not repeatable: its seed gave two different streams."};
inline constexpr NoteKind kReadAgain{
    "read-again",
    "The input was first read as {first_reading}, and failed just as {reading} would. So it was "
    "read as those{first_flags?; if the first reading is right, give {first_flags}}."};
inline constexpr NoteKind kOtherReadingFails{
    "other-reading-fails",
    "The input may hold {reading}, and fails as those too. For the findings of that reading, give "
    "{flags}."};

// Mixers.
inline constexpr NoteKind kMixerStreamsEnd{
    "mixer-streams-end",
    "Each stream ends after {bytes:size}: {counter_runs_out?its counter then runs out|later, any "
    "bijection would lack repeats}."};
inline constexpr NoteKind kBijection{
    "bijection", "The function seems to be a bijection, so it is not blamed for never repeating."};
inline constexpr NoteKind kNoBijection{"no-bijection",
                                       "The function is no bijection: some inputs share a result."};

// Comparisons with a baseline.
inline constexpr NoteKind kBaselineStopped{
    "baseline-stopped",
    "The baseline stopped at its first failure, after {bytes:size}, and says nothing of what lies "
    "beyond. Save it with --keep-going."};
inline constexpr NoteKind kShorterThanBaseline{
    "shorter-than-baseline", "This run read {bytes:size} of the baseline's {baseline_bytes:size}."};
inline constexpr NoteKind kOtherBattery{
    "other-battery", "The batteries differ. Statistics are matched by their ids."};
inline constexpr NoteKind kOtherAlpha{"other-alpha",
                                      "Alpha was {baseline_alpha:g}, and is {alpha:g}."};

// Pools.
inline constexpr NoteKind kNotPooled{
    "not-pooled",
    "Each run is judged alone, because {obstacle?{obstacle}|none of the tests has counts that add "
    "up}."};
inline constexpr NoteKind kPoolRangeInDoubt{
    "pool-range-in-doubt",
    "No sum is judged: the first run was read as {domain}, but that range is inferred, and the "
    "other runs do not bear it out. State it with --range or --bits."};
inline constexpr NoteKind kPoolTooShort{
    "pool-too-short",
    "No sum can be judged: {id} {reason}. Make the runs longer, or choose other tests."};
inline constexpr NoteKind kPoolLacksStopped{
    "pool-lacks-stopped",
    "It leaves out {runs:#run} that stopped at a failure; --keep-going or --allow prevents that."};
inline constexpr NoteKind kPoolLacksRepeatedSeeds{
    "pool-lacks-repeated-seeds",
    "It leaves out {runs:#run} whose seed is another spelling of one that it has."};
inline constexpr NoteKind kPoolLacksRepeatedStreams{
    "pool-lacks-repeated-streams", "It leaves out {runs:#run} whose stream it already has."};
inline constexpr NoteKind kPoolLacksOtherDomains{
    "pool-lacks-other-domains",
    "It leaves out {runs:#run} whose values were read as another kind than the first run's; give "
    "--range or --bits."};
inline constexpr NoteKind kPoolLacksHiddenRanges{
    "pool-lacks-hidden-ranges",
    "It leaves out {runs:#run} whose inferred range --no-sample hides; give --range or --bits."};
inline constexpr NoteKind kPoolEarlierLook{
    "pool-earlier-look",
    "The result is that of its first {runs:#run}, which was worse than that of {all_runs}."};
inline constexpr NoteKind kPoolUnfinished{
    "pool-unfinished", "It has its last verdict when all {runs:#run} are finished."};

}  // namespace rngaudit::notes
