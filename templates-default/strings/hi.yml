home: मुखपृष्ठ
posts: लेख
pages: पृष्ठ
categories: श्रेणियाँ
languages: भाषाएँ
breadcrumbs: नेविगेशन पथ
comments: टिप्पणियाँ
draft: मसौदा
older: पुराना
newer: नया
older_posts: पुराने लेख
newer_posts: नए लेख
more_posts: और लेख
more_pages: और पृष्ठ
not_found: पृष्ठ नहीं मिला
nothing_here: इस पते पर कुछ नहीं है।
callout_note: नोट
callout_tip: सुझाव
callout_important: महत्वपूर्ण
callout_warning: चेतावनी
callout_caution: सावधान
search: खोजें
search_none: कोई परिणाम नहीं
search_one: 1 परिणाम
search_many: "{count} परिणाम"
search_more: और परिणाम
search_failed: खोज लोड नहीं हो सकी। कनेक्शन जाँचें या पृष्ठ फिर से लोड करें।
search_needs_script: खोज के लिए JavaScript ज़रूरी है।
archive: संग्रह
topics: विषय
tags: टैग
contents: विषय-सूची
reading_time: "{count} मिनट का पाठ"
related: संबंधित लेख
backlinks: यहाँ से लिंक
copy: कॉपी करें
copied: कॉपी हो गया
dark_theme: गहरी थीम
skip: सामग्री पर जाएँ
menu: मेन्यू
previous: पिछला
next: अगला
edit_page: यह पृष्ठ संपादित करें
newest_posts: नवीनतम लेख
all_pages: सभी पृष्ठ…
link_to: लिंक
task: कार्य
not_shown: "यहाँ नहीं दिखाया गया: {name}"
revised: अद्यतन
latest: नवीनतम
versions: संस्करण
old_version: "यह {name} का दस्तावेज़ है, जो नवीनतम संस्करण नहीं है।"
to_latest: नवीनतम संस्करण देखें
