home: الرئيسية
posts: المقالات
pages: الصفحات
categories: التصنيفات
languages: اللغات
breadcrumbs: مسار التنقل
comments: التعليقات
draft: مسودة
older: الأقدم
newer: الأحدث
older_posts: مقالات أقدم
newer_posts: مقالات أحدث
more_posts: مقالات أخرى
more_pages: صفحات أخرى
not_found: الصفحة غير موجودة
nothing_here: لا يوجد شيء في هذا العنوان.
callout_note: ملاحظة
callout_tip: نصيحة
callout_important: مهم
callout_warning: تحذير
callout_caution: تنبيه
search: بحث
search_none: لا توجد نتائج
search_one: نتيجة واحدة
search_many: "عدد النتائج: {count}"
search_more: نتائج أخرى
search_failed: تعذّر تحميل البحث. تحقق من الاتصال أو أعد تحميل الصفحة.
search_needs_script: يتطلب البحث JavaScript.
archive: الأرشيف
topics: المواضيع
tags: الوسوم
contents: المحتويات
reading_time: "مدة القراءة: {count} د"
related: مقالات ذات صلة
backlinks: روابط واردة
copy: نسخ
copied: تم النسخ
dark_theme: المظهر الداكن
skip: انتقل إلى المحتوى
menu: القائمة
previous: السابق
next: التالي
edit_page: عدّل هذه الصفحة
newest_posts: أحدث المقالات
all_pages: كل الصفحات…
link_to: رابط إلى
task: مهمة
not_shown: "غير معروض هنا: {name}"
revised: آخر تحديث
latest: الأحدث
versions: الإصدارات
old_version: "هذه وثائق الإصدار {name}، وهو ليس الأحدث."
to_latest: انتقل إلى أحدث إصدار
