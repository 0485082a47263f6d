printf '<%s>%s</%s>\n' "$1" "$(tr '[:lower:]' '[:upper:]')" "$1"
