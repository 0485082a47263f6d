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
