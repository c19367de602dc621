#!/bin/sh
# Keeps a folder of workbooks in step with an inbox, where there is no cron. Ctrl-C ends it.
#   examples/watch.sh INBOX TABLES [SECONDS]
set -u
inbox=${1:?usage: watch.sh INBOX TABLES [SECONDS]}
tables=${2:?usage: watch.sh INBOX TABLES [SECONDS]}

while :; do
    tabx convert "$inbox" -o "$tables" --to xlsx --quiet
    [ $? = 130 ] && exit 130 # any other failure has been named, and the rest was converted
    sleep "${3:-600}"
done
